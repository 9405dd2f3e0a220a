// What the two parts of the search share: search.c decides where to go, and steps.c finds the
// steps.
#pragma once

#include "base/backoff.h"
#include "solve/ltl/knowledge.h"
#include "solve/ltl/path.h"

typedef struct Searcher {
  Knowledge *knowledge;
  Workspace *workspace;
  Stepper *stepper;
  const Cone *cone;
  Path *path;
  const Budget *budget;
  size_t first_dead;     // The earliest stop that is known to be dead, or SIZE_MAX.
  bool stopped;          // A SAT call gave up.
  size_t far_promotions; // That may still be tried. They would otherwise be cubes times levels.
  size_t steps_found;
  Mover mover;
  Dormancy dormancy;
  bool has_dormancy;
  Backoff guessing, forcing, sweeping;
} Searcher;

// What a step is asked for: with frames, to get within `level` - 1 steps of their goal.
typedef struct Aim {
  Frames *frames;
  size_t level;
} Aim;

// Looks for a step from the state. `move` gets it, unless it is NULL. After a refutation, the
// stepper has its core.
SatResult steps_try(Searcher *searcher, const TermSet *state, Aim aim, Move *move);
// The same from the last stop of the path, with further short cuts `on_arrival` there.
SatResult steps_go_on(Searcher *searcher, Aim aim, bool on_arrival, Move *move);
