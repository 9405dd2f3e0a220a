// Puts a question to the solver. Of a large one it sends only the formulas around the goal, lays
// the run that comes back over a run of the rest, and adds what that breaks, until nothing does.
#pragma once

#include "check/ask/oracle.h"

// `start` is a run that satisfies most of the formulas, or NULL. Sets `cause` if there is no
// answer.
Reply widen_solve(Oracle *oracle, Question question, Sample *start, UnknownCause *cause);
