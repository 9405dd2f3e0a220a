// Minimal sets of formulas without a common run. Of all such sets it finds the one whose members
// come earliest, so the result does not depend on which cores the solver or the cache came up with.
#pragma once

#include "check/ask/oracle.h"

// Some of a list: all that come before a position, and a few later ones.
typedef struct Subset {
  size_t before;
  Indices also;       // Descending.
  Fingerprint digest; // Of `also`.
} Subset;

bool subset_has(const Subset *subset, size_t position);

// Asks for a run of one of the goals and the subset. A core is in ascending positions of the list.
typedef Reply AskSubset(void *context, size_t goal, Subset subset);

// If the whole list rules out every goal, `set` gets the ascending positions that are needed for
// that, and the caller frees it. A member is kept when it cannot be decided whether it is needed.
AnswerKind minimal_among(AskSubset *ask, void *context, size_t goal_count, const Budget *budget,
                         Indices *set);
// The same for a question, whose first `fixed` formulas always take part and are not listed.
AnswerKind minimal_set(Oracle *oracle, Question question, size_t fixed, Indices *set);
