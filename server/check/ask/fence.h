// The solver may pass a demand on from neighbour to neighbour where it could have met it at once.
// A fence leaves it no such choice: it holds still what the formulas outside a question can see.
#pragma once

#include "check/ask/backdrop.h"
#include "check/ask/oracle.h"

// A run of the question, over exactly its variables, that disturbs little of the backdrop outside
// it. NULL if none was found. The caller deletes it.
Run *fence_solve(Oracle *oracle, const Users *users, const Backdrop *backdrop, Question question);
