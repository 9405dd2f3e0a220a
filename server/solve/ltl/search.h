// The search for a lasso through sets of obligations.
#pragma once

#include "solve/ltl/knowledge.h"
#include "solve/ltl/path.h"

typedef enum SearchOutcome { SEARCH_STOPPED, SEARCH_LASSO, SEARCH_DEAD } SearchOutcome;

// Says whether the path is a run if it loops back to the step. With many goals, a path can wander
// for thousands of steps before its obligations repeat, though its steps would have done long
// since.
typedef struct LoopTest {
  bool (*holds)(void *context, const Path *path, size_t loop); // Or NULL.
  void *context;
} LoopTest;

// Extends a path that holds only the cone's start. After a lasso, path_find_loop() succeeds or the
// test has held; if the start is dead, knowledge_refute() succeeds. Stops when the budget or
// LIMIT_SOLVER_BYTES is spent.
SearchOutcome search_lasso(Knowledge *knowledge, const Cone *cone, Path *path, LoopTest test,
                           const Budget *budget);
