// How far away the goal of one `until` is, as in IC3. A cube of level k is a set of obligations
// whose every run puts the `until` off at steps 0 to k. A step from it leads into a cube of level
// k - 1 or more; so if some level is empty, the cubes above it put the `until` off for ever.
//
// Cubes list the invariants that they rest on, so they hold for later questions too.
#pragma once

#include "solve/ltl/stepper.h"

typedef struct Cube {
  TermSet *members;
  size_t level;
  // For the present question:
  bool active;      // The question can meet it, and no other cube stands in for it.
  TermSet *varying; // The members that are not invariants.
  TermSet *escape;  // A successor that keeps it from the next level, or NULL.
} Cube;

typedef struct Frames {
  Term *until;
  VECTOR(Cube) cubes;
  VECTOR(int) guards;
  uint64_t question;
  TermSet *borrowed; // Invariants of the cubes that stand in for others.
  size_t bytes;
  size_t stale_literals; // In the clauses of cubes that are gone.
} Frames;

Frames *frames_new(Term *until);
void frames_delete(Frames *frames);
// Call before any other use in a question.
void frames_open(Frames *frames, const Cone *cone);

// A literal that asks a step to meet the goal, or else to avoid all cubes from `level` - 1 up.
int frames_guard(Frames *frames, Stepper *stepper, size_t level);
// One above the highest level of a cube within the state, or 0.
size_t frames_distance(const Frames *frames, const TermSet *state);
// Takes `members`. The cubes that were there keep their places.
void frames_add(Frames *frames, Stepper *stepper, TermSet *members, size_t level);
// Tells that states with these varying members are excluded below `level`.
void frames_forget_escapes(Frames *frames, const TermSet *varying, size_t level);
// Takes the cube out. Returns the set that has no run, for a cube that is above an empty level.
TermSet *frames_take_dead(Frames *frames, Cube *cube);
// Gives a stepper that has been renewed the clauses of the cubes that are left.
void frames_restore(Frames *frames, Stepper *stepper);
// Frees the places of the cubes that are gone.
void frames_compact(Frames *frames);
