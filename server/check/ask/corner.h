// The SAT solver is slow to make a long sum large, as it sets one bit at a time. But it is plain
// where a sum is largest and smallest.
#pragma once

#include "logic/formula.h"
#include "logic/run.h"

// A run in which the formula's long sums stay as large or as small as they can be, and all else is
// idle. NULL if it has none. The caller deletes it.
Run *corner_run(const Formula *formula, const Variables *support, bool is_largest);
