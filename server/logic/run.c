#include "logic/run.h"

#include "base/memory.h"

#include <assert.h>
#include <stdlib.h>

Run *run_new(const Variable *const *variables, size_t variable_count, size_t step_count,
             size_t loop) {
  assert(loop < step_count);
  Run *run = NEW(Run);
  *run = (Run){
      .variables = memory_copy(variables, variable_count, sizeof *variables),
      .variable_count = variable_count,
      .step_count = step_count,
      .loop = loop,
      .values = NEW_ARRAY(int64_t, step_count * variable_count),
      .durations = NEW_ARRAY(Rational, step_count),
  };
  for (size_t step = 0; step < step_count; step++) {
    run->durations[step] = rational_integer(1);
    for (size_t i = 0; i < variable_count; i++)
      run_row(run, step)[i] = variable_default(variables[i]);
  }
  return run;
}

Run *run_copy(const Run *run) {
  Run *copy = memory_copy(run, 1, sizeof *run);
  copy->variables = memory_copy(run->variables, run->variable_count, sizeof *run->variables);
  copy->values =
      memory_copy(run->values, run->step_count * run->variable_count, sizeof *run->values);
  copy->durations = memory_copy(run->durations, run->step_count, sizeof *run->durations);
  return copy;
}

Run *run_select(const Run *run, const Variable *const *variables, size_t variable_count,
                const size_t *steps, size_t step_count, size_t loop) {
  Run *result = run_new(variables, variable_count, step_count, loop);
  for (size_t step = 0; step < step_count; step++)
    result->durations[step] = run->durations[steps[step]];
  for (size_t i = 0, column = 0; i < variable_count; i++) {
    if (!run_column(run, variables[i], &column))
      continue;
    for (size_t step = 0; step < step_count; step++)
      run_row(result, step)[i] = run_row(run, steps[step])[column];
  }
  return result;
}

void run_delete(Run *run) {
  if (!run)
    return;
  free(run->variables);
  free(run->values);
  free(run->durations);
  free(run);
}

bool run_column(const Run *run, const Variable *variable, size_t *column) {
  size_t low = 0, high = run->variable_count;
  while (low < high) {
    size_t middle = low + (high - low) / 2;
    if (run->variables[middle]->id < variable->id)
      low = middle + 1;
    else
      high = middle;
  }
  *column = low;
  return low < run->variable_count && run->variables[low] == variable;
}

int64_t run_value(const Run *run, size_t step, const Variable *variable) {
  size_t column = 0;
  return run_column(run, variable, &column) ? run_row(run, step)[column]
                                            : variable_default(variable);
}

void run_set(Run *run, size_t step, const Variable *variable, int64_t value) {
  size_t column = 0;
  bool listed = run_column(run, variable, &column);
  assert(listed);
  if (listed)
    run_row(run, step)[column] = value;
}

bool run_is_idle(const Run *run, size_t column) {
  for (size_t step = 0; step < run->step_count; step++)
    if (run_row(run, step)[column] != variable_default(run->variables[column]))
      return false;
  return true;
}

const Variable *run_event(const Run *run, size_t step) {
  for (size_t i = 0; i < run->variable_count; i++)
    if (run->variables[i]->kind == VARIABLE_EVENT && run_row(run, step)[i])
      return run->variables[i];
  return NULL;
}

void run_set_plain_durations(Run *run) {
  for (size_t step = 0; step < run->step_count; step++)
    run->durations[step] = rational_integer(run_event(run, step) ? 0 : 1);
}

static bool step_is_well_formed(const Run *run, size_t step) {
  int events = 0;
  for (size_t i = 0; i < run->variable_count; i++) {
    const Variable *variable = run->variables[i];
    int64_t value = run_row(run, step)[i];
    if (value < variable->low || value > variable->high)
      return false;
    events += variable->kind == VARIABLE_EVENT && value;
  }
  int sign = rational_sign(run->durations[step]);
  return rational_is_valid(run->durations[step]) && sign >= 0 && events + sign <= 1;
}

bool run_is_well_formed(const Run *run) {
  bool time_passes = false;
  for (size_t step = 0; step < run->step_count; step++) {
    if (!step_is_well_formed(run, step))
      return false;
    time_passes |= step >= run->loop && rational_sign(run->durations[step]) > 0;
  }
  return time_passes;
}
