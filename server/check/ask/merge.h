// Runs side by side.
#pragma once

#include "logic/run.h"

// How many steps, and from where they repeat, until all the runs are in step with each other.
// False if that is too long to be worth writing out.
bool merge_shape(const Run *const *runs, size_t count, size_t *step_count, size_t *loop);

// One run that plays them all at once. Where they disagree on a variable, or have an event on the
// same step, the earlier one wins; the first gives the durations. NULL if it would be too long, or
// no time would pass in it.
Run *merge_runs(const Run *const *runs, size_t count);

// The same steps, listing exactly these variables, which are ordered by id.
Run *merge_project(const Run *run, const Variable *const *variables, size_t count);
