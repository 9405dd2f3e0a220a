// Rewrites timed formulas as LTL over facts. Most are rewritten exactly. The rest, a window with
// two ends or a `during` that is asked of many points, are approximated from one side.
#pragma once

#include "solve/timed/facts.h"

// The auxiliary atoms that all the encodings of one solver share.
typedef struct Vocabulary {
  Facts facts;
  const Formula *continued; // The position is not the first of its step.
  const Formula *anchor;    // Marks one time at which even an approximation is exact.
  Map timers;
} Vocabulary;

typedef enum Side {
  SIDE_LOOSE, // Keeps every run, so that finding none is a proof.
  SIDE_TIGHT, // Admits only runs.
} Side;

typedef struct Encoding {
  Vocabulary *vocabulary;
  Lowering *lowering;
  Side side;
  size_t effort; // From 0; more is closer, and larger.
} Encoding;

void vocabulary_init(Vocabulary *vocabulary, Logic *logic);
void vocabulary_free(Vocabulary *vocabulary);

Encoding *encoding_new(Vocabulary *vocabulary, Side side, size_t effort);
void encoding_delete(Encoding *encoding);
// NULL if the budget ran out or the result is too large. Both sides give the same formula if they
// are exact.
const Formula *encode(Encoding *encoding, const Formula *formula, const Budget *budget);
