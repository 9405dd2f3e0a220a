// Subsystems that play the same part in a large question can often all do the same. So one of each
// kind is solved, the others copy its run, and the evaluator confirms that guess.
#pragma once

#include "check/ask/oracle.h"

// Unknown if the short cut does not apply.
Reply mirror_solve(Oracle *oracle, Question question);
