// An infinite run written as a lasso: steps[loop:] repeats for ever. It lists only some
// variables; every other one has its default value throughout.
#pragma once

#include "base/rational.h"
#include "logic/variable.h"

typedef struct Run {
  const Variable **variables; // Ordered by id.
  size_t variable_count;
  size_t step_count, loop;
  int64_t *values;     // One row for each step, one column for each variable.
  Rational *durations; // One for each step.
} Run;

// Default values, and steps of length 1. `variables` is ordered by id, and is copied.
Run *run_new(const Variable *const *variables, size_t variable_count, size_t step_count,
             size_t loop);
Run *run_copy(const Run *run);
// A run over `variables` whose step i is step `steps[i]` of `run`.
Run *run_select(const Run *run, const Variable *const *variables, size_t variable_count,
                const size_t *steps, size_t step_count, size_t loop);
void run_delete(Run *run);

static inline int64_t *run_row(const Run *run, size_t step) {
  return run->values + step * run->variable_count;
}
static inline size_t run_successor(const Run *run, size_t step) {
  return step + 1 < run->step_count ? step + 1 : run->loop;
}
// The stored step that the infinite run shows at `position`.
static inline size_t run_step_at(const Run *run, size_t position) {
  return position < run->step_count
             ? position
             : run->loop + (position - run->loop) % (run->step_count - run->loop);
}

// False if the run does not list the variable.
bool run_column(const Run *run, const Variable *variable, size_t *column);
int64_t run_value(const Run *run, size_t step, const Variable *variable);
// The run must list the variable.
void run_set(Run *run, size_t step, const Variable *variable, int64_t value);
// Whether the column has its default value throughout.
bool run_is_idle(const Run *run, size_t column);
// NULL if the step carries none.
const Variable *run_event(const Run *run, size_t step);
// Gives steps with an event length 0 and the others length 1.
void run_set_plain_durations(Run *run);
// Values lie in their domains, a step has at most one event and then no length, and time passes
// in the loop.
bool run_is_well_formed(const Run *run);
