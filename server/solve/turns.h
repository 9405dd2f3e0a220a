// Runs that take turns. A step has room for one event, so runs with events cannot be played side by
// side; but most formulas do not mind if their run stands still for a while.
#pragma once

#include "logic/formula.h"
#include "logic/run.h"

// The same infinite run, written so that its loop begins with a step that lasts. The caller deletes
// it.
Run *turns_roll(const Run *run);

// Each run plays its steps before the loop, and then in every round its loop, while the others
// stand still. No loop may begin with an event. `variables` are ordered by id; a shared one follows
// the run whose turn it is. Time passes only in the first run's turns. The result needs a replay,
// and the caller deletes it.
Run *turns_join(const Run *const *runs, size_t count, const Variables *variables);
