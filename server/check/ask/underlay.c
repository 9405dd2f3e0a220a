#include "check/ask/underlay.h"

#include "base/indices.h"
#include "check/ask/merge.h"
#include "logic/condense.h"
#include "logic/support.h"
#include "solve/timed/overlay.h"
#include "solve/turns.h"

enum { LONGEST_SPREAD = 64, STEPS_PER_TURN = 32 };

static bool has_events(const Run *run) {
  for (size_t column = 0; column < run->variable_count; column++)
    if (run->variables[column]->kind == VARIABLE_EVENT && !run_is_idle(run, column))
      return true;
  return false;
}

Underlay underlay_new(const Run *run, bool by_clock) {
  Run *trimmed = merge_trim(run);
  if (by_clock) {
    Underlay timed = {trimmed, LAYING_BY_CLOCK};
    timed.times = condense_times(trimmed, &timed.arena);
    return timed;
  }
  if (!has_events(trimmed))
    return (Underlay){trimmed, LAYING_IN_STEP};
  Underlay underlay = run->step_count <= LONGEST_SPREAD
                          ? (Underlay){merge_spread(trimmed, true), LAYING_SPREAD}
                          : (Underlay){turns_roll(trimmed), LAYING_IN_TURNS};
  run_delete(trimmed);
  return underlay;
}

void underlay_free(Underlay *underlay) {
  run_delete(underlay->run);
  arena_free(&underlay->arena);
}

// At each instant the steps of the run go first, and the patch waits with the signals of its next
// step. So that it makes no difference how many those are, each of its events waits for one anyway.
static Run *waiting_before_events(const Run *patch) {
  const Variable **events = run_events(patch);
  Indices steps = {0}, waits = {0};
  size_t loop = 0;
  for (size_t step = 0; step < patch->step_count; step++) {
    loop = step == patch->loop ? steps.count : loop;
    if (events[step]) {
      VECTOR_PUSH(&waits, steps.count);
      VECTOR_PUSH(&steps, step);
    }
    VECTOR_PUSH(&steps, step);
  }
  Run *run =
      run_select(patch, patch->variables, patch->variable_count, steps.items, steps.count, loop);
  VECTOR_EACH (wait, &waits)
    run_set(run, *wait, events[steps.items[*wait]], false);
  VECTOR_FREE(&waits);
  VECTOR_FREE(&steps);
  free(events);
  return run;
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

static bool keeps_step(const Underlay *underlay) {
  return underlay->laying == LAYING_IN_STEP || underlay->laying == LAYING_SPREAD;
}

Fit underlay_fit(const Underlay *underlay, const Run *patch) {
  if (!keeps_step(underlay))
    return (Fit){underlay->laying == LAYING_IN_TURNS ? padded(patch) : waiting_before_events(patch),
                 patch->step_count};
  Fit fit = {underlay->laying == LAYING_SPREAD ? merge_spread(patch, false) : run_copy(patch)};
  size_t loop = 0;
  if (merge_shape((const Run *[]){fit.run, underlay->run}, 2, &fit.step_count, &loop))
    return fit;
  run_delete(fit.run);
  return (Fit){0};
}

bool underlay_differs(const Underlay *underlay, Fit fit, const Variable *variable) {
  if (keeps_step(underlay))
    return merge_differs(fit.run, underlay->run, variable, fit.step_count);
  return run_moves(fit.run, variable) || run_moves(underlay->run, variable) ||
         run_value(fit.run, 0, variable) != run_value(underlay->run, 0, variable);
}

// Over the patch's variables and these, with so many steps of each stretch in which they are still.
static Run *joined(const Underlay *underlay, const Run *patch, const Variable *const *variables,
                   size_t count, size_t span) {
  Variables all = {0};
  for (size_t i = 0, column = 0; i < count; i++)
    if (!run_column(patch, variables[i], &column))
      VECTOR_PUSH(&all, variables[i]);
  Run *rest = span == CONDENSE_NEVER ? merge_project(underlay->run, all.items, all.count)
                                     : condense_to(underlay->run, &all, span, underlay->times);
  for (size_t column = 0; column < patch->variable_count; column++)
    VECTOR_PUSH(&all, patch->variables[column]);
  variables_sort(&all);
  Run *joint = !rest                  ? NULL
               : keeps_step(underlay) ? merge_runs((const Run *[]){patch, rest}, 2)
               : underlay->laying == LAYING_IN_TURNS
                   ? turns_join((const Run *[]){patch, rest}, 2, &all)
                   : overlay_runs((const Run *[]){rest, patch}, 2, &all);
  run_delete(rest);
  VECTOR_FREE(&all);
  return joint;
}

Run *underlay_whole(const Underlay *underlay, Fit fit) {
  return joined(underlay, fit.run, underlay->run->variables, underlay->run->variable_count,
                CONDENSE_NEVER);
}

Run *underlay_part(const Underlay *underlay, Fit fit, Supports *supports,
                   const Formulas *formulas) {
  size_t span = keeps_step(underlay) ? CONDENSE_NEVER : 1;
  for (size_t i = 0; i < formulas->count && span != CONDENSE_NEVER; i++) {
    size_t own = condense_span(formulas->items[i]);
    span = own > span ? own : span;
  }
  // How many steps the clock adds depends on every variable.
  if (underlay->laying == LAYING_BY_CLOCK && span > 1)
    return underlay_whole(underlay, fit);
  Variables variables = supports_union(supports, formulas->items, formulas->count);
  Run *part = joined(underlay, fit.run, variables.items, variables.count, span);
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
