// One try of the patcher. It solves the goal with the formulas around it, lays that run over a
// backdrop, and sends the solver what breaks, round after round.
#pragma once

#include "check/ask/backdrop.h"
#include "check/ask/oracle.h"
#include "check/ask/tiling.h"

// What all questions about a set of formulas share.
typedef struct Ground {
  Users users;
  Tiling tiling;
  bool *waits; // By position: the formulas that duties stand in for. NULL if there are none.
  VECTOR(Backdrop *) backdrops; // The one that served last comes first.
} Ground;

// See patcher_answer(). Duties are asked for only if the ground has some.
Reply attempt_answer(Ground *ground, Oracle *oracle, const Formula *goal, Chosen chosen,
                     bool with_duties, size_t rounds);
// A claim about one tile mostly follows from its own formulas, and its links would only give the
// solver more to go through. Unknown unless the goal has no run with those alone.
Reply attempt_refute_inside(Ground *ground, Oracle *oracle, const Formula *goal, Chosen chosen);
