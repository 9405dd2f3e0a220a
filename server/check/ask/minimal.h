// Minimal sets of formulas without a common run. Of all such sets it finds the one whose members
// come earliest, so the result does not depend on which cores the solver or the cache came up with.
#pragma once

#include "check/ask/oracle.h"

// The first `fixed` formulas always take part. If the question is unsatisfiable, `set` gets the
// ascending positions of the others that are needed, and the caller frees it. A formula is kept
// when it cannot be decided whether it is needed; the oracle's doubt tells.
AnswerKind minimal_set(Oracle *oracle, Question question, size_t fixed, Indices *set);
