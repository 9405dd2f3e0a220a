// A formula that sees nothing of what the patch changes has the value that it has on the backdrop.
// One that sees only its hubs has the same value for every patch whose hubs do the same, and hubs
// tend to do the same. So only the users of the other changes are evaluated every time.
//
// A patch changes either the durations or the number of steps. That matters only to a formula that
// can tell, and in which something moves.
#include "check/ask/backdrop.h"

#include "check/ask/underlay.h"
#include "logic/evaluate.h"

enum { MOST_SUSPECTS = 64 };

struct Backdrop {
  const Users *users;
  Underlay underlay;
  Indices suspects; // Those that fail on it, or might under any patch.
  Map verdict_of_hubs;
  VECTOR(Indices) verdicts; // The users of the hubs that may fail when these do so.
};

static bool moves_in(const Run *run, const Variables *variables) {
  VECTOR_EACH (variable, variables)
    if (run_moves(run, *variable))
      return true;
  return false;
}

static bool can_tell(const Formula *formula, bool by_clock) {
  return formula->features & (by_clock ? HAS_NEXT | HAS_CHART : HAS_TIME);
}

static Backdrop *laid(const Users *users, const Run *run, bool by_clock, const Budget *budget) {
  Backdrop *backdrop = NEW(Backdrop);
  *backdrop = (Backdrop){users, underlay_new(run, by_clock)};
  Run *empty = run_new(NULL, 0, 1, 0), *bare = by_clock ? NULL : backdrop_under(backdrop, empty);
  Evaluator *evaluator = evaluator_new(bare ? bare : run, budget);
  for (size_t i = 0; i < users->formulas.count && backdrop->suspects.count <= MOST_SUSPECTS; i++) {
    const Formula *formula = users->formulas.items[i];
    if ((can_tell(formula, by_clock) && moves_in(run, supports_of(users->supports, formula))) ||
        evaluator_at(evaluator, formula, 0) != TRUTH_TRUE)
      VECTOR_PUSH(&backdrop->suspects, i);
  }
  evaluator_delete(evaluator);
  run_delete(bare);
  run_delete(empty);
  if (backdrop->suspects.count <= MOST_SUSPECTS)
    return backdrop;
  backdrop_delete(backdrop);
  return NULL;
}

Backdrop *backdrop_new(const Users *users, const Run *run, const Budget *budget) {
  Backdrop *backdrop = laid(users, run, false, budget);
  return backdrop || !users->is_timed ? backdrop : laid(users, run, true, budget);
}

void backdrop_delete(Backdrop *backdrop) {
  if (!backdrop)
    return;
  VECTOR_EACH (verdict, &backdrop->verdicts)
    VECTOR_FREE(verdict);
  VECTOR_FREE(&backdrop->verdicts);
  VECTOR_FREE(&backdrop->suspects);
  map_free(&backdrop->verdict_of_hubs);
  underlay_free(&backdrop->underlay);
  free(backdrop);
}

// A patch as it lies on a backdrop.
typedef struct Overlay {
  Backdrop *backdrop;
  Fit fit;
  Fitting *fitting;
  Probes changes;
  Indices touched; // The users of the changes that are not hubs, ascending.
} Overlay;

static void add_tests(Overlay *overlay, const Run *run, const Variable *variable, Map *seen) {
  uint64_t scales = overlay->backdrop->users->scales;
  for (size_t step = 0; step < run->step_count; step = run_next_change(run, variable, step))
    for (unsigned scale = 0; scales >> scale; scale++) {
      Probe probe = probe_at(variable, scale, run_value(run, step, variable));
      if (scales >> scale & 1 && map_add(seen, probe_key(probe)))
        VECTOR_PUSH(&overlay->changes, probe);
    }
}

static void find_changes(Overlay *overlay) {
  const Run *patch = overlay->fit.run, *under = overlay->backdrop->underlay.run;
  Map seen = {0};
  for (size_t i = 0; i < patch->variable_count; i++) {
    const Variable *variable = patch->variables[i];
    if (!underlay_differs(&overlay->backdrop->underlay, overlay->fit, variable))
      continue;
    VECTOR_PUSH(&overlay->changes, (Probe){variable});
    if (variable_is_boolean(variable))
      continue;
    add_tests(overlay, under, variable, &seen);
    add_tests(overlay, patch, variable, &seen);
  }
  map_free(&seen);
  users_add(overlay->backdrop->users, &overlay->changes, false, &overlay->touched);
  indices_sort_distinct(&overlay->touched);
}

// Keeps the positions of the formulas that fail. False if they are too many, if that costs too
// much, or if the goal fails.
static bool keep_failing(const Overlay *overlay, const Formula *goal, Indices *positions) {
  const Users *users = overlay->backdrop->users;
  size_t effort = overlay->fit.step_count * (positions->count + 1);
  if (effort > overlay->fitting->effort || budget_is_cancelled(overlay->fitting->budget))
    return false;
  overlay->fitting->effort -= effort;
  Formulas formulas = users_formulas(users, goal, positions);
  Run *merged =
      underlay_part(&overlay->backdrop->underlay, overlay->fit, users->supports, &formulas);
  VECTOR_FREE(&formulas);
  if (!merged)
    return false;
  Evaluator *evaluator = evaluator_new(merged, overlay->fitting->budget);
  bool has_goal = !goal || evaluator_at(evaluator, goal, 0) == TRUTH_TRUE;
  size_t kept = 0;
  for (size_t i = 0; has_goal && i < positions->count && kept <= MOST_SUSPECTS; i++)
    if (evaluator_at(evaluator, users->formulas.items[positions->items[i]], 0) != TRUTH_TRUE)
      positions->items[kept++] = positions->items[i];
  positions->count = kept;
  evaluator_delete(evaluator);
  run_delete(merged);
  return has_goal && kept <= MOST_SUSPECTS;
}

static int64_t seen_at(const Run *run, Probe probe, size_t step) {
  return probe_reading(probe, run_value(run, step, probe.variable));
}

// Stands for all that the users of the changed hubs can see of them.
static MapKey key_of_hubs(const Overlay *overlay) {
  const Run *patch = overlay->fit.run;
  MapKey key = {0};
  bool moves = false;
  VECTOR_EACH (probe, &overlay->changes) {
    if (!users_is_hub(overlay->backdrop->users, *probe))
      continue;
    key = fingerprint_join(key, probe_key(*probe));
    for (size_t step = 0; step < patch->step_count; step++) {
      int64_t seen = seen_at(patch, *probe, step);
      if (step && seen == seen_at(patch, *probe, step - 1))
        continue;
      key = fingerprint_word(fingerprint_word(key, step), (uint64_t)seen);
      moves |= step > 0;
    }
    key = fingerprint_word(key, UINT64_MAX);
  }
  if (moves)
    key = fingerprint_word(fingerprint_word(key, patch->step_count), patch->loop);
  if (moves && overlay->backdrop->users->is_timed)
    key = fingerprint_bytes(key, patch->durations, patch->step_count * sizeof *patch->durations);
  return key;
}

// Those that this patch touches in other ways too tell nothing about the next patch, and so stay
// under suspicion. False if too many fail.
static bool judge_hubs(const Overlay *overlay, Indices *verdict) {
  Indices users = {0}, failing = {0};
  users_add(overlay->backdrop->users, &overlay->changes, true, &users);
  indices_sort_distinct(&users);
  VECTOR_EACH (position, &users)
    VECTOR_PUSH(indices_have(&overlay->touched, *position) ? verdict : &failing, *position);
  bool is_listed = !failing.count || keep_failing(overlay, NULL, &failing);
  for (size_t i = 0; is_listed && i < failing.count; i++)
    VECTOR_PUSH(verdict, failing.items[i]);
  VECTOR_FREE(&users);
  VECTOR_FREE(&failing);
  return is_listed;
}

static void add_open(const Overlay *overlay, const Indices *positions, const Indices *solved,
                     Indices *open) {
  Chosen chosen = overlay->fitting->chosen;
  VECTOR_EACH (position, positions)
    if (!(solved && indices_have(solved, *position)) && chosen.has(chosen.context, *position))
      VECTOR_PUSH(open, *position);
}

// Adds the users of the changed hubs that may fail. False if they cannot be listed.
static bool add_open_by_hubs(const Overlay *overlay, const Indices *solved, Indices *open) {
  Backdrop *backdrop = overlay->backdrop;
  MapKey key = key_of_hubs(overlay);
  size_t index = SIZE_MAX;
  if (map_get_index(&backdrop->verdict_of_hubs, key, &index)) {
    if (index != SIZE_MAX)
      add_open(overlay, &backdrop->verdicts.items[index], solved, open);
    return index != SIZE_MAX;
  }
  Indices verdict = {0};
  bool is_listed = judge_hubs(overlay, &verdict);
  add_open(overlay, &verdict, solved, open);
  // A wide patch leaves so many under suspicion that every later one would pay for it.
  bool is_kept = verdict.count <= 2 * MOST_SUSPECTS && !budget_is_spent(overlay->fitting->budget);
  if (is_kept)
    map_put_index(&backdrop->verdict_of_hubs, key, is_listed ? backdrop->verdicts.count : SIZE_MAX);
  if (is_kept && is_listed)
    VECTOR_PUSH(&backdrop->verdicts, verdict);
  else
    VECTOR_FREE(&verdict);
  return is_listed;
}

static bool list_broken(Overlay *overlay, const Indices *solved, Indices *broken) {
  find_changes(overlay);
  if (!add_open_by_hubs(overlay, solved, broken))
    return false;
  add_open(overlay, &overlay->backdrop->suspects, solved, broken);
  add_open(overlay, &overlay->touched, solved, broken);
  indices_sort_distinct(broken);
  return (solved && !broken->count) ||
         keep_failing(overlay, solved ? NULL : overlay->fitting->goal, broken);
}

bool backdrop_try(Backdrop *backdrop, const Run *patch, const Indices *solved, Fitting *fitting,
                  Indices *broken) {
  Overlay overlay = {backdrop, underlay_fit(&backdrop->underlay, patch), fitting};
  *broken = (Indices){0};
  bool is_as_solved = backdrop->underlay.laying == LAYING_IN_STEP;
  bool is_listed = overlay.fit.run && list_broken(&overlay, is_as_solved ? solved : NULL, broken);
  VECTOR_FREE(&overlay.changes);
  VECTOR_FREE(&overlay.touched);
  run_delete(overlay.fit.run);
  if (!is_listed)
    VECTOR_FREE(broken);
  return is_listed;
}

const Formula *backdrop_pin(const Backdrop *backdrop, Logic *logic, const Variable *variable) {
  const Run *run = backdrop->underlay.run;
  if (run_moves(run, variable))
    return NULL;
  return formula_always(logic, formula_has_value(logic, variable, run_value(run, 0, variable)),
                        NULL);
}

Run *backdrop_resume(const Backdrop *backdrop, const Run *patch) {
  return underlay_resume(&backdrop->underlay, patch);
}

Run *backdrop_under(const Backdrop *backdrop, const Run *patch) {
  Fit fit = underlay_fit(&backdrop->underlay, patch);
  Run *whole = underlay_whole(&backdrop->underlay, fit);
  run_delete(fit.run);
  return whole;
}

bool backdrop_can_show(const Backdrop *backdrop, const Run *patch) {
  if (backdrop->underlay.laying != LAYING_BY_CLOCK)
    return true;
  Run *whole = backdrop_under(backdrop, patch);
  bool exists = whole;
  run_delete(whole);
  return exists;
}
