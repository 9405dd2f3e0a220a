// A formula that sees nothing of what the patch changes has the value that it has on the backdrop.
// One that sees only its hubs has the same value for every patch whose hubs do the same, and hubs
// tend to do the same. So only the users of the other changes are evaluated every time.
//
// The patch gives the durations. That matters only to a timed formula in which something moves.
#include "check/ask/backdrop.h"

#include "check/ask/merge.h"
#include "logic/evaluate.h"

#include <string.h>

enum { MOST_SUSPECTS = 64 };

struct Backdrop {
  const Users *users;
  Run *run;
  // If it has events, they come on odd steps, and each patch is spread to keep to even ones.
  bool is_spread;
  Indices suspects; // Those that fail on it, or might with other durations.
  Map verdict_of_hubs;
  VECTOR(Indices) verdicts; // The users of the hubs that may fail when these do so.
};

static bool column_moves(const Run *run, size_t column) {
  for (size_t step = 1; step < run->step_count; step++)
    if (run_row(run, step)[column] != run_row(run, 0)[column])
      return true;
  return false;
}

static bool moves_in(const Run *run, const Variables *variables) {
  for (size_t i = 0, column = 0; i < variables->count; i++)
    if (run_column(run, variables->items[i], &column) && column_moves(run, column))
      return true;
  return false;
}

static bool has_events(const Run *run) {
  for (size_t step = 0; step < run->step_count; step++)
    if (run_event(run, step))
      return true;
  return false;
}

Backdrop *backdrop_new(const Users *users, const Run *run, const Budget *budget) {
  Backdrop *backdrop = NEW(Backdrop);
  *backdrop = (Backdrop){users, .is_spread = has_events(run)};
  backdrop->run = merge_trim(run);
  if (backdrop->is_spread) {
    Run *spread = merge_spread(backdrop->run, true);
    run_delete(backdrop->run);
    backdrop->run = spread;
  }
  Evaluator *evaluator = evaluator_new(backdrop->run, budget);
  for (size_t i = 0; i < users->formulas.count && backdrop->suspects.count <= MOST_SUSPECTS; i++) {
    const Formula *formula = users->formulas.items[i];
    if ((formula_is_timed(formula) && moves_in(run, supports_of(users->supports, formula))) ||
        evaluator_at(evaluator, formula, 0) != TRUTH_TRUE)
      VECTOR_PUSH(&backdrop->suspects, i);
  }
  evaluator_delete(evaluator);
  if (backdrop->suspects.count <= MOST_SUSPECTS)
    return backdrop;
  backdrop_delete(backdrop);
  return NULL;
}

void backdrop_delete(Backdrop *backdrop) {
  if (!backdrop)
    return;
  VECTOR_EACH (verdict, &backdrop->verdicts)
    VECTOR_FREE(verdict);
  VECTOR_FREE(&backdrop->verdicts);
  VECTOR_FREE(&backdrop->suspects);
  map_free(&backdrop->verdict_of_hubs);
  run_delete(backdrop->run);
  free(backdrop);
}

// A patch as it lies on a backdrop.
typedef struct Overlay {
  Backdrop *backdrop;
  const Run *patch;
  size_t step_count; // Until the two are in step.
  Fitting *fitting;
  Probes changes;
  Indices touched; // The users of the changes that are not hubs, ascending.
} Overlay;

static void add_tests(const Run *run, const Variable *variable, Map *seen, Probes *probes) {
  for (size_t step = 0; step < run->step_count; step++) {
    int64_t value = run_value(run, step, variable);
    if (map_add(seen, key_pair(variable->id, (uint64_t)value)))
      VECTOR_PUSH(probes, (Probe){variable, true, value});
  }
}

static void find_changes(Overlay *overlay) {
  const Run *patch = overlay->patch, *under = overlay->backdrop->run;
  Map seen = {0};
  for (size_t i = 0; i < patch->variable_count; i++) {
    const Variable *variable = patch->variables[i];
    if (!merge_differs(patch, under, variable, overlay->step_count))
      continue;
    VECTOR_PUSH(&overlay->changes, (Probe){variable});
    if (variable->kind == VARIABLE_BOOLEAN || variable->kind == VARIABLE_EVENT)
      continue;
    add_tests(under, variable, &seen, &overlay->changes);
    add_tests(patch, variable, &seen, &overlay->changes);
  }
  map_free(&seen);
  users_add(overlay->backdrop->users, &overlay->changes, false, &overlay->touched);
  indices_sort_distinct(&overlay->touched);
}

// Keeps the positions of the formulas that fail. False if they are too many, if that costs too
// much, or if the goal fails.
static bool keep_failing(const Overlay *overlay, const Formula *goal, Indices *positions) {
  const Users *users = overlay->backdrop->users;
  size_t effort = overlay->step_count * (positions->count + 1);
  if (effort > overlay->fitting->effort)
    return false;
  overlay->fitting->effort -= effort;
  Formulas formulas = users_formulas(users, goal, positions);
  Run *part =
      merge_confine(overlay->backdrop->run, users->supports, formulas.items, formulas.count);
  Run *merged = merge_runs((const Run *[]){overlay->patch, part}, 2);
  run_delete(part);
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
  int64_t value = run_value(run, step, probe.variable);
  return probe.is_test ? value == probe.value : value;
}

// Stands for all that the users of the changed hubs can see of them.
static MapKey key_of_hubs(const Overlay *overlay) {
  const Run *patch = overlay->patch;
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

// The users of the changed hubs that may fail. NULL if they cannot be listed.
static const Indices *verdict_on_hubs(const Overlay *overlay) {
  Backdrop *backdrop = overlay->backdrop;
  MapKey key = key_of_hubs(overlay);
  size_t index = SIZE_MAX;
  if (!map_get_index(&backdrop->verdict_of_hubs, key, &index)) {
    Indices verdict = {0};
    if (judge_hubs(overlay, &verdict)) {
      index = backdrop->verdicts.count;
      VECTOR_PUSH(&backdrop->verdicts, verdict);
    } else {
      VECTOR_FREE(&verdict);
    }
    if (!budget_is_spent(overlay->fitting->budget))
      map_put_index(&backdrop->verdict_of_hubs, key, index);
  }
  return index == SIZE_MAX ? NULL : &backdrop->verdicts.items[index];
}

static void add_open(const Overlay *overlay, const Indices *positions, const Indices *solved,
                     Indices *open) {
  Chosen chosen = overlay->fitting->chosen;
  VECTOR_EACH (position, positions)
    if (!(solved && indices_have(solved, *position)) && chosen.has(chosen.context, *position))
      VECTOR_PUSH(open, *position);
}

static bool list_broken(Overlay *overlay, const Indices *solved, Indices *broken) {
  find_changes(overlay);
  const Indices *by_hubs = verdict_on_hubs(overlay);
  if (!by_hubs)
    return false;
  add_open(overlay, by_hubs, solved, broken);
  add_open(overlay, &overlay->backdrop->suspects, solved, broken);
  add_open(overlay, &overlay->touched, solved, broken);
  indices_sort_distinct(broken);
  return (solved && !broken->count) ||
         keep_failing(overlay, solved ? NULL : overlay->fitting->goal, broken);
}

static Run *fitted(const Backdrop *backdrop, const Run *patch) {
  return backdrop->is_spread ? merge_spread(patch, false) : run_copy(patch);
}

bool backdrop_try(Backdrop *backdrop, const Run *patch, const Indices *solved, Fitting *fitting,
                  Indices *broken) {
  Run *fit = fitted(backdrop, patch);
  Overlay overlay = {backdrop, fit, .fitting = fitting};
  size_t loop = 0;
  *broken = (Indices){0};
  bool is_listed =
      merge_shape((const Run *[]){fit, backdrop->run}, 2, &overlay.step_count, &loop) &&
      list_broken(&overlay, backdrop->is_spread ? NULL : solved, broken);
  VECTOR_FREE(&overlay.changes);
  VECTOR_FREE(&overlay.touched);
  run_delete(fit);
  if (!is_listed)
    VECTOR_FREE(broken);
  return is_listed;
}

Run *backdrop_resume(const Backdrop *backdrop, const Run *patch) {
  if (backdrop->is_spread)
    return NULL;
  const Run *under = backdrop->run;
  size_t loop = under->loop > patch->step_count ? under->loop : patch->step_count;
  size_t count = loop + under->step_count - under->loop, *steps = NEW_ARRAY(size_t, count);
  for (size_t step = 0; step < count; step++)
    steps[step] = run_step_at(under, step);
  Run *resumed = run_select(under, patch->variables, patch->variable_count, steps, count, loop);
  memcpy(resumed->values, patch->values,
         patch->step_count * patch->variable_count * sizeof *patch->values);
  memcpy(resumed->durations, patch->durations, patch->step_count * sizeof *patch->durations);
  free(steps);
  return resumed;
}

Run *backdrop_under(const Backdrop *backdrop, const Run *patch) {
  Run *fit = fitted(backdrop, patch);
  Run *whole = merge_runs((const Run *[]){fit, backdrop->run}, 2);
  run_delete(fit);
  return whole;
}
