// The search for a lasso through sets of obligations.
#pragma once

#include "solve/ltl/knowledge.h"
#include "solve/ltl/path.h"

typedef enum Outcome { OUTCOME_STOPPED, OUTCOME_LASSO, OUTCOME_DEAD } Outcome;

// Extends a path that holds only the cone's start. After a lasso, path_find_loop() succeeds; if
// the start is dead, knowledge_refute() does. Stops when the budget or LIMIT_SOLVER_BYTES is spent.
Outcome search_lasso(Knowledge *knowledge, const Cone *cone, Path *path, const Budget *budget);
