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

static Split split_up(Supports *supports, const Formula *const *formulas, size_t count,
                      bool events_together) {
  size_t *leaders = NEW_ARRAY(size_t, 2 * count), *part_of = leaders + count;
  Map users = {0};
  for (size_t i = 0, user = 0; i < count; i++) {
    leaders[i] = i;
    const Variables *support = supports_of(supports, formulas[i]);
    VECTOR_EACH (variable, support) {
      MapKey key =
          key_pointer(events_together && (*variable)->kind == VARIABLE_EVENT ? NULL : *variable);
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
  map_free(&users);
  free(leaders);
  return split;
}

Split split_formulas(Supports *supports, const Formula *const *formulas, size_t count) {
  return split_up(supports, formulas, count, true);
}

Split split_by_variables(Supports *supports, const Formula *const *formulas, size_t count) {
  return split_up(supports, formulas, count, false);
}

void split_free(Split *split) {
  VECTOR_EACH (part, split)
    VECTOR_FREE(part);
  VECTOR_FREE(split);
}

bool split_is_rigid(const Formula *formula) {
  return formula->features & (HAS_NEXT | HAS_CHART | HAS_EVENT);
}

static size_t period_of(const Run *run) {
  return run->step_count - run->loop;
}

// The least multiple of the rigid periods that has room for every other; 0 if that is too long.
static size_t joint_period(const Strand *strands, size_t count) {
  size_t longest = 1, period = 1;
  for (size_t i = 0; i < count; i++)
    if (period_of(strands[i].run) > longest)
      longest = period_of(strands[i].run);
  for (size_t i = 0; i < count; i++) {
    for (size_t base = period; strands[i].rigid && period % period_of(strands[i].run);) {
      period += base;
      if (period > MOST_STRETCH * longest)
        return 0;
    }
  }
  return (longest + period - 1) / period * period;
}

// A strand that is not rigid lingers on its last step until the joint loop comes round.
static size_t step_shown(const Strand *strand, const Run *joint, size_t step) {
  size_t last = joint->loop + period_of(strand->run) - 1;
  return run_step_at(strand->run, strand->rigid || step < last ? step : last);
}

static void play(const Strand *strand, Run *joint) {
  const Run *run = strand->run;
  size_t *columns = NEW_ARRAY(size_t, run->variable_count);
  for (size_t i = 0; i < run->variable_count; i++)
    if (!run_column(joint, run->variables[i], &columns[i]))
      columns[i] = SIZE_MAX;
  for (size_t step = 0; step < joint->step_count; step++) {
    const int64_t *row = run_row(run, step_shown(strand, joint, step));
    for (size_t i = 0; i < run->variable_count; i++)
      if (columns[i] != SIZE_MAX)
        run_row(joint, step)[columns[i]] = row[i];
  }
  free(columns);
}

Run *split_join(const Strand *strands, size_t count, const Variables *variables) {
  size_t loop = 0, period = joint_period(strands, count);
  for (size_t i = 0; i < count; i++)
    if (strands[i].run->loop > loop)
      loop = strands[i].run->loop;
  if (!period || (loop + period) * variables->count > LIMIT_SOLVER_BYTES / 4 / sizeof(int64_t))
    return NULL;
  Run *joint = run_new(variables->items, variables->count, loop + period, loop);
  for (size_t i = 0; i < count; i++)
    play(&strands[i], joint);
  run_set_plain_durations(joint);
  return joint;
}
