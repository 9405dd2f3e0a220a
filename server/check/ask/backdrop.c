// A formula that mentions no variable of the patch has the value that it has on the backdrop. One
// that mentions only the patch's hubs has the same value for every patch whose hubs do the same,
// and hubs tend to do the same. So only the users of the other variables are evaluated every time.
//
// The patch gives the durations. That matters only to a timed formula in which something moves.
#include "check/ask/backdrop.h"

#include "check/ask/merge.h"
#include "logic/evaluate.h"

enum { MOST_SUSPECTS = 64 };

struct Backdrop {
  const Users *users;
  Run *run;
  // If it has events, they come on odd steps, and each patch is spread to keep to even ones.
  bool is_spread;
  Indices suspects; // Those that fail on it, or might with other durations.
  Map verdict_of_hubs;
  VECTOR(Indices) verdicts; // The users that fail, up to one too many.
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
  backdrop->run = backdrop->is_spread ? merge_spread(run, true) : run_copy(run);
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

static bool can_afford(const Backdrop *backdrop, const Run *patch, size_t formula_count,
                       Allowance *allowance) {
  size_t step_count = 0, loop = 0;
  if (!merge_shape((const Run *[]){patch, backdrop->run}, 2, &step_count, &loop) ||
      step_count * formula_count > allowance->effort)
    return false;
  allowance->effort -= step_count * formula_count;
  return true;
}

// The patch on the backdrop, in the variables of the formulas.
static Run *lay_over(const Backdrop *backdrop, const Run *patch, const Formulas *formulas) {
  Run *part =
      merge_confine(backdrop->run, backdrop->users->supports, formulas->items, formulas->count);
  Run *merged = merge_runs((const Run *[]){patch, part}, 2);
  run_delete(part);
  return merged;
}

// Keeps the positions of the formulas that fail, up to one too many. False if that costs too much,
// or the goal fails.
static bool keep_failing(const Backdrop *backdrop, const Run *patch, const Formula *goal,
                         Indices *positions, Allowance *allowance) {
  indices_sort_distinct(positions);
  if (!can_afford(backdrop, patch, positions->count + 1, allowance))
    return false;
  Formulas formulas = users_formulas(backdrop->users, goal, positions);
  Run *merged = lay_over(backdrop, patch, &formulas);
  VECTOR_FREE(&formulas);
  if (!merged)
    return false;
  Evaluator *evaluator = evaluator_new(merged, allowance->budget);
  bool has_goal = !goal || evaluator_at(evaluator, goal, 0) == TRUTH_TRUE;
  size_t kept = 0;
  for (size_t i = 0; has_goal && i < positions->count && kept <= MOST_SUSPECTS; i++)
    if (evaluator_at(evaluator, backdrop->users->formulas.items[positions->items[i]], 0) !=
        TRUTH_TRUE)
      positions->items[kept++] = positions->items[i];
  positions->count = kept;
  evaluator_delete(evaluator);
  run_delete(merged);
  return has_goal;
}

// What the hubs do in the patch, in as few steps as is easy to see.
static Run *hubs_of(const Backdrop *backdrop, const Run *patch) {
  Variables hubs = {0};
  for (size_t i = 0; i < patch->variable_count; i++)
    if (users_is_hub(backdrop->users, patch->variables[i]))
      VECTOR_PUSH(&hubs, patch->variables[i]);
  bool moves = moves_in(patch, &hubs);
  Run *run = moves ? merge_project(patch, hubs.items, hubs.count)
                   : run_select(patch, hubs.items, hubs.count, (size_t[]){0}, 1, 0);
  if (!moves || !backdrop->users->is_timed)
    run_set_plain_durations(run);
  VECTOR_FREE(&hubs);
  return run;
}

static MapKey key_of(const Run *run) {
  MapKey key = fingerprint_word((MapKey){0}, run->loop);
  key = fingerprint_bytes(key, run->variables, run->variable_count * sizeof *run->variables);
  key = fingerprint_bytes(key, run->durations, run->step_count * sizeof *run->durations);
  return fingerprint_bytes(key, run->values,
                           run->step_count * run->variable_count * sizeof *run->values);
}

// The users of the patch's hubs that fail on what the hubs do alone. NULL if there are too many.
static const Indices *verdict_on_hubs(Backdrop *backdrop, const Run *patch, Allowance *allowance) {
  Run *hubs = hubs_of(backdrop, patch);
  MapKey key = key_of(hubs);
  size_t index = backdrop->verdicts.count;
  bool is_known = map_get_index(&backdrop->verdict_of_hubs, key, &index);
  if (!is_known) {
    Indices failing = {0};
    users_add(backdrop->users, hubs->variables, hubs->variable_count, true, &failing);
    is_known = keep_failing(backdrop, hubs, NULL, &failing, allowance) &&
               !budget_is_spent(allowance->budget);
    if (is_known) {
      map_put_index(&backdrop->verdict_of_hubs, key, index);
      VECTOR_PUSH(&backdrop->verdicts, (Indices){0});
      VECTOR_EACH (position, &failing)
        VECTOR_PUSH(&VECTOR_LAST(&backdrop->verdicts), *position);
    }
    VECTOR_FREE(&failing);
  }
  run_delete(hubs);
  return is_known && backdrop->verdicts.items[index].count <= MOST_SUSPECTS
             ? &backdrop->verdicts.items[index]
             : NULL;
}

static Run *fitted(const Backdrop *backdrop, const Run *patch) {
  return backdrop->is_spread ? merge_spread(patch, false) : run_copy(patch);
}

bool backdrop_try(Backdrop *backdrop, const Run *patch, const Formula *goal, Indices *broken,
                  Allowance *allowance) {
  Run *fit = fitted(backdrop, patch);
  const Indices *by_hubs = verdict_on_hubs(backdrop, fit, allowance);
  *broken = (Indices){0};
  for (size_t i = 0; by_hubs && i < by_hubs->count; i++)
    VECTOR_PUSH(broken, by_hubs->items[i]);
  VECTOR_EACH (suspect, &backdrop->suspects)
    VECTOR_PUSH(broken, *suspect);
  users_add(backdrop->users, fit->variables, fit->variable_count, false, broken);
  bool is_listed = by_hubs && keep_failing(backdrop, fit, goal, broken, allowance) &&
                   broken->count <= MOST_SUSPECTS;
  run_delete(fit);
  if (!is_listed)
    VECTOR_FREE(broken);
  return is_listed;
}

Run *backdrop_under(const Backdrop *backdrop, const Run *patch) {
  Run *fit = fitted(backdrop, patch);
  Run *whole = merge_runs((const Run *[]){fit, backdrop->run}, 2);
  run_delete(fit);
  return whole;
}
