// Decides formulas that are free of intervals and time: LTL over atoms and comparisons, with
// charts under Boolean connectives. It knows the rules of events: at most one in a step, and
// steps without one for ever.
#pragma once

#include "base/budget.h"
#include "logic/formula.h"
#include "solve/answer.h"

typedef struct Engine Engine;

// All the formulas that it is given must belong to one Logic, which outlives it.
Engine *engine_new(void);
void engine_delete(Engine *engine);

// What is learned carries over to later calls. A run has plain durations and lists every variable
// of the formulas, auxiliary ones too; a value that nothing asks for is the default. It has not
// been replayed.
Answer engine_solve(Engine *engine, const Formula *const *formulas, size_t count,
                    const Budget *budget);
