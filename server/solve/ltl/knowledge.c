#include "solve/ltl/knowledge.h"

#include <assert.h>

// In units of one variable of an instance, over the calls of a usual question.
enum { COST_OF_NEW_TERM = 1, COST_OF_NEW_INSTANCE = 150 };
enum { FEWEST_STALE_LITERALS = 12000, MOST_STALE_SHARE = 4 };

static void drop_workspace(Knowledge *knowledge, int slot) {
  Workspace *workspace = knowledge->pool[slot];
  if (!workspace)
    return;
  VECTOR_EACH (frames, &workspace->frames)
    frames_delete(*frames);
  VECTOR_FREE(&workspace->frames);
  map_free(&workspace->frames_by_until);
  map_free(&workspace->excluded);
  VECTOR_FREE(&workspace->exclusions);
  lists_free(&workspace->exclusions_by_member);
  stepper_free(&workspace->stepper);
  free(workspace);
  knowledge->pool[slot] = NULL;
}

void knowledge_free(Knowledge *knowledge) {
  for (int slot = 0; slot < TERM_SLOTS; slot++)
    drop_workspace(knowledge, slot);
  VECTOR_EACH (dead, &knowledge->dead)
    free(dead->members);
  VECTOR_FREE(&knowledge->dead);
  map_free(&knowledge->latest_dead);
}

size_t knowledge_bytes(const Knowledge *knowledge) {
  size_t bytes = terms_bytes(knowledge->terms) + knowledge->dead_bytes;
  for (int slot = 0; slot < TERM_SLOTS; slot++) {
    const Workspace *workspace = knowledge->pool[slot];
    if (!workspace)
      continue;
    bytes += sat_bytes(workspace->stepper.sat) + map_bytes(&workspace->excluded);
    VECTOR_EACH (frames, &workspace->frames)
      bytes += (*frames)->bytes;
  }
  return bytes;
}

static size_t latest_dead(const Knowledge *knowledge, const Term *last) {
  size_t number = 0;
  map_get_index(&knowledge->latest_dead, key_pair(last->id, 0), &number);
  return number;
}

const TermSet *knowledge_refute(const Knowledge *knowledge, const Cone *cone) {
  TermSet *first = set_union(cone->start, cone->invariants);
  const TermSet *smallest = NULL;
  for (size_t i = 0; i < first->count; i++) {
    for (size_t at = latest_dead(knowledge, first->items[i]); at;) {
      const DeadSet *dead = &knowledge->dead.items[at - 1];
      if ((!smallest || dead->members->count < smallest->count) && set_within(dead->members, first))
        smallest = dead->members;
      at = dead->earlier;
    }
  }
  free(first);
  return smallest;
}

static void exclude(Workspace *workspace, const TermSet *dead) {
  if (!stepper_can_promise(&workspace->stepper, dead) ||
      !map_add(&workspace->excluded, key_pointer(dead)))
    return;
  stepper_end_clause(&workspace->stepper, dead, sat_add);
  size_t member = dead->count - 1;
  while (member && term_is_always(dead->items[member]))
    member--;
  lists_add(&workspace->exclusions_by_member, key_pointer(dead->items[member]),
            workspace->exclusions.count);
  VECTOR_PUSH(&workspace->exclusions, dead);
}

static bool is_given(const Cone *cone, const TermSet *state, const TermSet *set) {
  for (size_t i = 0; i < set->count; i++)
    if (!set_has(state, set->items[i]) && !set_has(cone->invariants, set->items[i]))
      return false;
  return true;
}

bool workspace_excludes(const Workspace *workspace, const Cone *cone, const TermSet *state) {
  for (size_t i = 0; i < state->count; i++) {
    Indices listed = lists_get(&workspace->exclusions_by_member, key_pointer(state->items[i]));
    VECTOR_EACH (position, &listed)
      if (is_given(cone, state, workspace->exclusions.items[*position]))
        return true;
  }
  return false;
}

static void exclude_known(const Knowledge *knowledge, Workspace *workspace, const Cone *cone) {
  VECTOR_EACH (term, &cone->promised) {
    for (size_t at = latest_dead(knowledge, *term); at;) {
      const DeadSet *dead = &knowledge->dead.items[at - 1];
      if (cone_covers(cone, dead->members))
        exclude(workspace, dead->members);
      at = dead->earlier;
    }
  }
}

static size_t cost_of(const Workspace *workspace, const Cone *cone) {
  size_t missing = 0;
  VECTOR_EACH (term, &cone->named)
    missing += !stepper_literal(&workspace->stepper, *term);
  return sat_variable_count(workspace->stepper.sat) + missing * (1 + COST_OF_NEW_TERM);
}

static int oldest_slot(const Knowledge *knowledge) {
  int oldest = 0;
  for (int slot = 0; slot < TERM_SLOTS; slot++) {
    if (!knowledge->pool[slot])
      return slot;
    if (knowledge->pool[slot]->last_question < knowledge->pool[oldest]->last_question)
      oldest = slot;
  }
  return oldest;
}

static int choose_slot(Knowledge *knowledge, const Cone *cone, SatOrder order) {
  size_t least = cone->named.count * (1 + COST_OF_NEW_TERM) + COST_OF_NEW_INSTANCE;
  int best = -1;
  for (int slot = 0; slot < TERM_SLOTS; slot++) {
    const Workspace *workspace = knowledge->pool[slot];
    if (!workspace || sat_order(workspace->stepper.sat) != order)
      continue;
    size_t cost = cost_of(workspace, cone);
    if (cost < least) {
      least = cost;
      best = slot;
    }
  }
  if (best >= 0)
    return best;
  best = oldest_slot(knowledge);
  drop_workspace(knowledge, best);
  knowledge->pool[best] = NEW(Workspace);
  stepper_init(&knowledge->pool[best]->stepper, best, order);
  return best;
}

Workspace *knowledge_workspace(Knowledge *knowledge, const Cone *cone, SatOrder order,
                               const Budget *budget) {
  int slot = choose_slot(knowledge, cone, order);
  Workspace *workspace = knowledge->pool[slot];
  workspace->last_question = cone->question;
  size_t taken = knowledge_bytes(knowledge) - sat_bytes(workspace->stepper.sat);
  size_t room = taken < LIMIT_SOLVER_BYTES ? LIMIT_SOLVER_BYTES - taken : 0;
  if (!stepper_admit(&workspace->stepper, cone, room, budget)) {
    drop_workspace(knowledge, slot);
    return NULL;
  }
  exclude_known(knowledge, workspace, cone);
  return workspace;
}

void knowledge_add_dead(Knowledge *knowledge, Workspace *workspace, TermSet *members) {
  assert(members->count);
  const Term *last = members->items[members->count - 1];
  VECTOR_PUSH(&knowledge->dead, (DeadSet){members, latest_dead(knowledge, last)});
  map_put_index(&knowledge->latest_dead, key_pair(last->id, 0), knowledge->dead.count);
  knowledge->dead_bytes += set_bytes(members) + 2 * sizeof(DeadSet);
  exclude(workspace, members);
}

void knowledge_tidy(const Knowledge *knowledge, Workspace *workspace) {
  Stepper *stepper = &workspace->stepper;
  size_t stale = 0;
  VECTOR_EACH (frames, &workspace->frames)
    stale += (*frames)->stale_literals;
  if (stale < FEWEST_STALE_LITERALS || stale * MOST_STALE_SHARE < sat_literal_count(stepper->sat))
    return;
  stepper_renew(stepper);
  VECTOR_EACH (dead, &knowledge->dead)
    if (map_has(&workspace->excluded, key_pointer(dead->members)))
      stepper_end_clause(stepper, dead->members, sat_add);
  VECTOR_EACH (frames, &workspace->frames)
    frames_restore(*frames, stepper);
}

Frames *workspace_frames(Workspace *workspace, const Cone *cone, Term *until) {
  Frames *frames = map_get(&workspace->frames_by_until, key_pointer(until));
  if (!frames) {
    frames = frames_new(until);
    map_put(&workspace->frames_by_until, key_pointer(until), frames);
    VECTOR_PUSH(&workspace->frames, frames);
  }
  frames_open(frames, cone);
  return frames;
}
