// Decides formulas with time bounds, over dense time.
#pragma once

#include "base/budget.h"
#include "logic/formula.h"
#include "solve/answer.h"

typedef struct TimedSolver TimedSolver;

TimedSolver *timed_solver_new(Logic *logic);
void timed_solver_delete(TimedSolver *solver);

// As solver_solve, for formulas of which at least one is timed.
Answer timed_solve(TimedSolver *solver, const Formula *const *formulas, size_t count,
                   const Budget *budget);
