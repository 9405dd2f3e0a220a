// Decides one set of formulas as a whole: at once if its encoding is exact, else by closing in from
// both sides.
#pragma once

#include "solve/ltl/engine.h"
#include "solve/timed/encoding.h"

enum { EFFORT_LEVELS = 3 };

typedef struct Decider {
  Engine *engine;
  Vocabulary vocabulary;
  Encoding *encodings[SIDE_TIGHT + 1][EFFORT_LEVELS];
} Decider;

Decider *decider_new(Logic *logic);
void decider_delete(Decider *decider);

// Neither side closed in far enough, though nothing ran out.
static inline bool answer_is_open(const Answer *answer) {
  return answer->kind == ANSWER_UNKNOWN && answer->cause == UNKNOWN_FRAGMENT;
}

// A run has been replayed.
Answer decide_timed(Decider *decider, const Formulas *formulas, const Budget *budget);
