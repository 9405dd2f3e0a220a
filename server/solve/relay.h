// A short cut for many formulas that each want events of their own. Together, each step would be a
// question about them all; so they are solved apart, and their runs take turns.
#pragma once

#include "solve/answer.h"
#include "solve/supports.h"

typedef Answer RelayPart(void *context, const Formulas *formulas, const Budget *budget);

// A run has been replayed. Unknown if the short cut does not apply.
Answer relay_solve(Supports *supports, const Formulas *formulas, RelayPart *solve, void *context,
                   const Budget *budget);
