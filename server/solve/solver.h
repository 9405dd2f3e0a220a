// The decision procedure: formulas in; a run, a core or "unknown" out. A solver keeps what it
// learns, so one serves all the questions of an analysis.
#pragma once

#include "base/budget.h"
#include "logic/formula.h"
#include "solve/answer.h"

typedef struct Solver Solver;

// The Logic must outlive the solver, which adds formulas and auxiliary variables to it.
Solver *solver_new(Logic *logic);
void solver_delete(Solver *solver);

// Whether the formulas have a common run. A run has been replayed through the evaluator and has
// no auxiliary variables. A core is small, but need not be minimal.
Answer solver_solve(Solver *solver, const Formula *const *formulas, size_t count,
                    const Budget *budget);
