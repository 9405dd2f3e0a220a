#include "check/ask/merge.h"

#include "base/map.h"
#include "logic/support.h"

enum { LONGEST_MERGE = 1024 };

static size_t greatest_divisor(size_t a, size_t b) {
  return b ? greatest_divisor(b, a % b) : a;
}

bool merge_shape(const Run *const *runs, size_t count, size_t *step_count, size_t *loop) {
  size_t period = 1, longest = LONGEST_MERGE;
  *loop = 0;
  for (size_t i = 0; i < count; i++)
    longest = runs[i]->step_count > longest ? runs[i]->step_count : longest;
  for (size_t i = 0; i < count && period <= longest; i++) {
    size_t own = run_period(runs[i]);
    period *= own / greatest_divisor(period, own);
    *loop = runs[i]->loop > *loop ? runs[i]->loop : *loop;
  }
  *step_count = *loop + period;
  return period <= longest;
}

bool merge_differs(const Run *run, const Run *other, const Variable *variable, size_t step_count) {
  for (size_t at = 0; at < step_count;) {
    if (run_value(run, run_step_at(run, at), variable) !=
        run_value(other, run_step_at(other, at), variable))
      return true;
    size_t one = run_next_change(run, variable, at), two = run_next_change(other, variable, at);
    at = one < two ? one : two;
  }
  return false;
}

// Notes in `owners` the first run that lists each variable.
static Variables all_variables(const Run *const *runs, size_t count, Map *owners) {
  Variables variables = {0};
  for (size_t i = 0; i < count; i++)
    for (size_t column = 0; column < runs[i]->variable_count; column++) {
      const Variable *variable = runs[i]->variables[column];
      if (map_has(owners, key_pointer(variable)))
        continue;
      map_put_index(owners, key_pointer(variable), i);
      VECTOR_PUSH(&variables, variable);
    }
  variables_sort(&variables);
  return variables;
}

static void copy_column(Run *merged, const Run *run, size_t from, bool *has_event) {
  const Variable *variable = run->variables[from];
  size_t to = 0;
  run_column(merged, variable, &to);
  if (variable->kind != VARIABLE_EVENT) {
    run_play(merged, to, 0, run, 0, merged->step_count);
    return;
  }
  for (size_t step = 0; step < merged->step_count;) {
    bool occurs = run_cell(run, run_step_at(run, step), from);
    run_hold(merged, to, step, occurs && !has_event[step]);
    has_event[step] |= occurs;
    step = occurs ? step + 1 : run_next_change(run, variable, step);
  }
}

Run *merge_runs(const Run *const *runs, size_t count) {
  size_t step_count = 0, loop = 0;
  if (!merge_shape(runs, count, &step_count, &loop))
    return NULL;
  Map owners = {0};
  Variables variables = all_variables(runs, count, &owners);
  Run *merged = run_new(variables.items, variables.count, step_count, loop);
  bool *has_event = NEW_ARRAY(bool, step_count);
  for (size_t i = 0, owner = 0; i < count; i++)
    for (size_t column = 0; column < runs[i]->variable_count; column++)
      if (map_get_index(&owners, key_pointer(runs[i]->variables[column]), &owner) && owner == i)
        copy_column(merged, runs[i], column, has_event);
  bool time_passes = false;
  for (size_t step = 0; step < step_count; step++) {
    merged->durations[step] =
        has_event[step] ? RATIONAL_ZERO : runs[0]->durations[run_step_at(runs[0], step)];
    time_passes |= step >= loop && rational_sign(merged->durations[step]) > 0;
  }
  free(has_event);
  VECTOR_FREE(&variables);
  map_free(&owners);
  if (time_passes)
    return merged;
  run_delete(merged);
  return NULL;
}

Run *merge_spread(const Run *run, bool waits) {
  size_t count = 2 * run->step_count + waits, *steps = NEW_ARRAY(size_t, count);
  for (size_t step = waits; step < count; step++)
    steps[step] = (step - waits) / 2;
  Run *spread =
      run_select(run, run->variables, run->variable_count, steps, count, 2 * run->loop + waits);
  const Variable **events = run_events(spread);
  for (size_t column = 0; column < spread->variable_count; column++)
    if (spread->variables[column]->kind == VARIABLE_EVENT)
      run_hold(spread, column, 0, false);
  for (size_t step = 0; step < count; step++)
    if (step % 2 != waits)
      spread->durations[step] = RATIONAL_ZERO;
    else if (events[step])
      run_set(spread, step, events[step], true);
  free(events);
  free(steps);
  return spread;
}

Run *merge_project(const Run *run, const Variable *const *variables, size_t count) {
  size_t *steps = NEW_ARRAY(size_t, run->step_count);
  for (size_t step = 0; step < run->step_count; step++)
    steps[step] = step;
  Run *projected = run_select(run, variables, count, steps, run->step_count, run->loop);
  free(steps);
  return projected;
}

Run *merge_trim(const Run *run) {
  Variables busy = {0};
  for (size_t column = 0; column < run->variable_count; column++)
    if (!run_is_idle(run, column))
      VECTOR_PUSH(&busy, run->variables[column]);
  Run *trimmed = merge_project(run, busy.items, busy.count);
  VECTOR_FREE(&busy);
  return trimmed;
}

Run *merge_confine(const Run *run, Supports *supports, const Formula *const *formulas,
                   size_t count) {
  Variables variables = supports_union(supports, formulas, count);
  Run *confined = merge_project(run, variables.items, variables.count);
  VECTOR_FREE(&variables);
  return confined;
}
