// Tells many labels apart without evaluating them all.
#pragma once

#include "logic/formula.h"

// A value other than its default that a variable has on every step where some label holds.
typedef struct Cue {
  const Variable *variable; // NULL if the label plainly asks for none.
  int64_t value;
} Cue;

// One for each of the exits: that which the fewest others share. The caller frees the array.
Cue *cues_of_exits(const Chart *chart, const size_t *exits, size_t count);
