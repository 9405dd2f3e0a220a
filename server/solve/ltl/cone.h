// The terms that one question can ever come to: its obligations and all that they expand to.
// Finding them leaves notes on each term, which stand until the next question.
#pragma once

#include "base/budget.h"
#include "solve/ltl/set.h"

typedef struct Cone {
  uint64_t question;
  TermList named;      // Those that need a SAT literal. The others are written into their parent.
  TermList promised;   // Those that can be an obligation of a later step.
  TermSet *invariants; // The `always` obligations. Every state has them, so none lists them.
  TermSet *start;      // The other obligations of the first step.
} Cone;

// No obligation is a conjunction. False if the budget ran out or there are too many terms. Free the
// cone either way.
bool cone_find(Cone *cone, Terms *terms, const TermList *obligations, const Budget *budget);
void cone_free(Cone *cone);
// Whether every member can be an obligation of a later step.
bool cone_covers(const Cone *cone, const TermSet *set);
