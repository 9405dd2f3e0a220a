#include "check/ask/underlay.h"

#include "check/ask/merge.h"
#include "logic/condense.h"
#include "logic/support.h"
#include "solve/turns.h"

enum { LONGEST_SPREAD = 64, STEPS_PER_TURN = 32 };

static bool has_events(const Run *run) {
  for (size_t column = 0; column < run->variable_count; column++)
    if (run->variables[column]->kind == VARIABLE_EVENT && !run_is_idle(run, column))
      return true;
  return false;
}

Underlay underlay_new(const Run *run) {
  Run *trimmed = merge_trim(run);
  if (!has_events(trimmed))
    return (Underlay){trimmed, LAYING_IN_STEP};
  Underlay underlay = run->step_count <= LONGEST_SPREAD
                          ? (Underlay){merge_spread(trimmed, true), LAYING_SPREAD}
                          : (Underlay){turns_roll(trimmed), LAYING_IN_TURNS};
  run_delete(trimmed);
  return underlay;
}

// Fills both its turns, by waiting for no time before the step that begins its loop.
static Run *padded(const Run *patch) {
  Run *rolled = turns_roll(patch), *run = NULL;
  size_t own[] = {rolled->loop, run_period(rolled)}, steps[2 * STEPS_PER_TURN];
  if (own[0] <= STEPS_PER_TURN && own[1] <= STEPS_PER_TURN) {
    for (size_t step = 0; step < COUNT_OF(steps); step++) {
      size_t turn = step / STEPS_PER_TURN, within = step % STEPS_PER_TURN;
      steps[step] = within < own[turn] ? turn * rolled->loop + within : rolled->loop;
    }
    run = run_select(rolled, rolled->variables, rolled->variable_count, steps, COUNT_OF(steps),
                     STEPS_PER_TURN);
    for (size_t step = 0; step < COUNT_OF(steps); step++)
      if (step % STEPS_PER_TURN >= own[step / STEPS_PER_TURN])
        run->durations[step] = RATIONAL_ZERO;
  }
  run_delete(rolled);
  return run;
}

Fit underlay_fit(const Underlay *underlay, const Run *patch) {
  if (underlay->laying == LAYING_IN_TURNS)
    return (Fit){padded(patch), patch->step_count};
  Fit fit = {underlay->laying == LAYING_SPREAD ? merge_spread(patch, false) : run_copy(patch)};
  size_t loop = 0;
  if (merge_shape((const Run *[]){fit.run, underlay->run}, 2, &fit.step_count, &loop))
    return fit;
  run_delete(fit.run);
  return (Fit){0};
}

bool underlay_differs(const Underlay *underlay, Fit fit, const Variable *variable) {
  if (underlay->laying != LAYING_IN_TURNS)
    return merge_differs(fit.run, underlay->run, variable, fit.step_count);
  return run_moves(fit.run, variable) || run_moves(underlay->run, variable) ||
         run_value(fit.run, 0, variable) != run_value(underlay->run, 0, variable);
}

// Over the patch's variables and these.
static Run *in_turns(const Run *under, const Run *patch, const Variable *const *variables,
                     size_t count, bool condenses) {
  Variables all = {0};
  for (size_t i = 0, column = 0; i < count; i++)
    if (!run_column(patch, variables[i], &column))
      VECTOR_PUSH(&all, variables[i]);
  Run *rest =
      condenses ? condense_to(under, &all, NULL) : merge_project(under, all.items, all.count);
  for (size_t column = 0; column < patch->variable_count; column++)
    VECTOR_PUSH(&all, patch->variables[column]);
  variables_sort(&all);
  Run *joint = turns_join((const Run *[]){patch, rest}, 2, &all);
  run_delete(rest);
  VECTOR_FREE(&all);
  return joint;
}

Run *underlay_whole(const Underlay *underlay, Fit fit) {
  const Run *under = underlay->run;
  return underlay->laying == LAYING_IN_TURNS
             ? in_turns(under, fit.run, under->variables, under->variable_count, false)
             : merge_runs((const Run *[]){fit.run, under}, 2);
}

Run *underlay_part(const Underlay *underlay, Fit fit, Supports *supports,
                   const Formulas *formulas) {
  Variables variables = supports_union(supports, formulas->items, formulas->count);
  Run *part = NULL;
  if (underlay->laying == LAYING_IN_TURNS) {
    bool condenses = true;
    VECTOR_EACH (formula, formulas)
      condenses &= condense_suits(*formula);
    part = in_turns(underlay->run, fit.run, variables.items, variables.count, condenses);
  } else {
    Run *under = merge_project(underlay->run, variables.items, variables.count);
    part = merge_runs((const Run *[]){fit.run, under}, 2);
    run_delete(under);
  }
  VECTOR_FREE(&variables);
  return part;
}

Run *underlay_resume(const Underlay *underlay, const Run *patch) {
  if (underlay->laying != LAYING_IN_STEP)
    return NULL;
  const Run *under = underlay->run;
  size_t own = patch->step_count, loop = under->loop > own ? under->loop : own;
  Run *resumed = run_new(patch->variables, patch->variable_count, loop + run_period(under), loop);
  for (size_t column = 0; column < patch->variable_count; column++) {
    run_play(resumed, column, 0, patch, 0, own);
    run_play(resumed, column, own, under, own, resumed->step_count);
  }
  for (size_t step = 0; step < resumed->step_count; step++)
    resumed->durations[step] =
        step < own ? patch->durations[step] : under->durations[run_step_at(under, step)];
  return resumed;
}
