#include "solve/split.h"

#include "base/limits.h"

// A joint loop may be this much longer than the longest of its strands.
enum { MOST_STRETCH = 16 };

// The first formula of the part, in a forest in which each points to an earlier one.
static size_t leader_of(size_t *leaders, size_t position) {
  while (leaders[position] != position)
    position = leaders[position] = leaders[leaders[position]];
  return position;
}

static void unite(size_t *leaders, size_t one, size_t other) {
  one = leader_of(leaders, one);
  other = leader_of(leaders, other);
  leaders[one > other ? one : other] = one > other ? other : one;
}

// How many of the formulas mention each variable.
static Map count_users(Supports *supports, const Formula *const *formulas, size_t count) {
  Map counts = {0};
  for (size_t i = 0; i < count; i++) {
    const Variables *support = supports_of(supports, formulas[i]);
    VECTOR_EACH (variable, support) {
      size_t users = 0;
      map_get_index(&counts, key_pointer(*variable), &users);
      map_put_index(&counts, key_pointer(*variable), users + 1);
    }
  }
  return counts;
}

static Split split_up(Supports *supports, const Formula *const *formulas, size_t count,
                      bool ties_events, size_t most_tied) {
  size_t *leaders = NEW_ARRAY(size_t, 2 * count), *part_of = leaders + count;
  Map users = {0}, counts = most_tied < count ? count_users(supports, formulas, count) : (Map){0};
  for (size_t i = 0, user = 0, sharing = 0; i < count; i++) {
    leaders[i] = i;
    const Variables *support = supports_of(supports, formulas[i]);
    VECTOR_EACH (variable, support) {
      MapKey key =
          key_pointer(ties_events && (*variable)->kind == VARIABLE_EVENT ? NULL : *variable);
      if (map_get_index(&counts, key, &sharing) && sharing > most_tied)
        continue;
      if (map_get_index(&users, key, &user))
        unite(leaders, user, i);
      else
        map_put_index(&users, key, i);
    }
  }
  Split split = {0};
  for (size_t i = 0; i < count; i++) {
    size_t leader = leader_of(leaders, i);
    if (leader == i) {
      part_of[i] = split.count;
      VECTOR_PUSH(&split, (Indices){0});
    }
    VECTOR_PUSH(&split.items[part_of[leader]], i);
  }
  map_free(&counts);
  map_free(&users);
  free(leaders);
  return split;
}

Split split_formulas(Supports *supports, const Formula *const *formulas, size_t count) {
  return split_up(supports, formulas, count, true, count);
}

Split split_by_variables(Supports *supports, const Formula *const *formulas, size_t count) {
  return split_up(supports, formulas, count, false, count);
}

Split split_loosely(Supports *supports, const Formula *const *formulas, size_t count,
                    size_t most_tied) {
  return split_up(supports, formulas, count, false, most_tied);
}

void split_free(Split *split) {
  VECTOR_EACH (part, split)
    VECTOR_FREE(part);
  VECTOR_FREE(split);
}

bool split_is_rigid(const Formula *formula) {
  return formula->features & (HAS_NEXT | HAS_CHART | HAS_EVENT);
}

// The least multiple of the rigid periods that has room for every other; 0 if that is too long.
static size_t joint_period(const Strand *strands, size_t count) {
  size_t longest = 1, period = 1;
  for (size_t i = 0; i < count; i++)
    if (run_period(strands[i].run) > longest)
      longest = run_period(strands[i].run);
  for (size_t i = 0; i < count; i++) {
    for (size_t base = period; strands[i].rigid && period % run_period(strands[i].run);) {
      period += base;
      if (period > MOST_STRETCH * longest)
        return 0;
    }
  }
  return (longest + period - 1) / period * period;
}

// A strand that is not rigid lingers on its last step until the joint loop comes round.
static void play(const Strand *strand, Run *joint) {
  const Run *run = strand->run;
  size_t end = strand->rigid ? joint->step_count : joint->loop + run_period(run);
  for (size_t i = 0, column = 0; i < run->variable_count; i++)
    if (run_column(joint, run->variables[i], &column))
      run_play(joint, column, 0, run, 0, end);
}

// At most, once the strands are unrolled to so many steps.
static size_t change_count(const Strand *strands, size_t count, size_t step_count) {
  size_t changes = 0;
  for (const Strand *strand = strands; strand < strands + count; strand++)
    for (size_t i = 0; i < strand->run->variable_count; i++) {
      const RunColumn *column = &strand->run->columns[i];
      size_t turns =
          run_moves_after(column, strand->run->loop) ? step_count / run_period(strand->run) : 0;
      changes += (column->count + 1) * (turns + 1);
    }
  return changes;
}

Run *split_join(const Strand *strands, size_t count, const Variables *variables) {
  size_t loop = 0, period = joint_period(strands, count);
  for (size_t i = 0; i < count; i++)
    if (strands[i].run->loop > loop)
      loop = strands[i].run->loop;
  if (!period ||
      change_count(strands, count, loop + period) > LIMIT_SOLVER_BYTES / 4 / sizeof(RunChange))
    return NULL;
  Run *joint = run_new(variables->items, variables->count, loop + period, loop);
  for (size_t i = 0; i < count; i++)
    play(&strands[i], joint);
  run_set_plain_durations(joint);
  return joint;
}
