// Solves difference constraints, by Bellman and Ford's relaxation.
#pragma once

#include "base/budget.h"
#include "base/indices.h"
#include "solve/timed/constraints.h"

typedef enum Solved { SOLVED, CONTRADICTORY, GAVE_UP } Solved;

// The constraints are over positions below `count`. If solved, `times` (unless NULL) gets the
// earliest times, which are exact if no bound is strict. If contradictory, `cycle` gets the indices
// of constraints that add up to a contradiction. Gives up on overflow, or when the budget is spent.
Solved solve_differences(const Constraints *constraints, size_t count, const Budget *budget,
                         Rational *times, Indices *cycle);
