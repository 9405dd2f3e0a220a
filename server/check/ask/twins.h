// Questions that differ only in the names of their variables have the same answer. The instances of
// an item ask many such, and so do subsystems that are built alike.
#pragma once

#include "check/ask/oracle.h"

// Calls the solver, unless a twin of the question has been answered.
Answer twins_solve(Oracle *oracle, const Formulas *formulas);

typedef struct Twins {
  const Formulas *formulas;
  Variables variables;
  Fingerprint key;
  bool has_key; // A very large question has none, and so no twins.
} Twins;

// The formulas must outlive the result.
Twins twins_of(Shapes *shapes, Supports *supports, const Formulas *formulas);
void twins_free(Twins *twins);
// Unknown unless one of them has been answered. A run has been replayed on these very formulas.
Answer twins_recall(const Twins *twins, Cache *cache, const Budget *budget);
void twins_remember(const Twins *twins, Cache *cache, const Answer *answer);
