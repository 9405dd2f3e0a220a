// Runs side by side.
#pragma once

#include "logic/run.h"
#include "solve/supports.h"

// How many steps, and from where they repeat, until all the runs are in step with each other.
// False if that is too long to be worth writing out.
bool merge_shape(const Run *const *runs, size_t count, size_t *step_count, size_t *loop);
// Whether the variable does something else in the two runs, within so many steps.
bool merge_differs(const Run *run, const Run *other, const Variable *variable, size_t step_count);

// One run that plays them all at once. Where they disagree on a variable, or have an event on the
// same step, the earlier one wins; the first gives the durations. NULL if it would be too long, or
// no time would pass in it.
Run *merge_runs(const Run *const *runs, size_t count);

// The run with each step followed by a copy of no length and without its event. So its events fall
// on even steps; or on odd ones if it `waits`, with one more such copy in front.
Run *merge_spread(const Run *run, bool waits);

// The same steps, listing exactly these variables, which are ordered by id.
Run *merge_project(const Run *run, const Variable *const *variables, size_t count);
// The same for the variables that are not idle.
Run *merge_trim(const Run *run);
// The same for the variables of the formulas, so that the run speaks for no others.
Run *merge_confine(const Run *run, Supports *supports, const Formula *const *formulas,
                   size_t count);
