// A short cut for a claim that is a conjunction and follows from a large set of formulas. Each
// conjunct rests on a few of them, and a patch shows which of those it cannot do without.
#pragma once

#include "check/ask/oracle.h"

// Ascending positions of some of the premises, without each of which the claim does not follow. The
// caller frees them.
Indices conjuncts_find_needed(Oracle *oracle, const Formula *claim, Question premises);
