// Where the value of a formula can change as its context moves.
#pragma once

#include "logic/evaluate/state.h"

// The value stays the same while, for every offset of each kind...
typedef enum OffsetKind {
  OFFSETS_START,  // start + offset meets no boundary between steps;
  OFFSETS_END,    // end + offset meets none;
  OFFSETS_LENGTH, // and end - start does not meet the offset.
} OffsetKind;

typedef struct Offsets {
  const Rational *items; // Ascending, and 0 is among them.
  size_t count;
} Offsets;

// The evaluator owns the result.
Offsets offsets_of(Evaluator *evaluator, const Formula *formula, OffsetKind kind);

// In the loop, the value repeats from turn to turn wherever the context's length is more than
// this many turns away from each OFFSETS_LENGTH.
size_t offsets_settling_turns(Evaluator *evaluator, const Formula *formula);
