// A step, cut down to what its obligations need. Fewer obligations never allow fewer runs, so
// nothing is lost, and subset tests can stand in for equality.
#pragma once

#include "solve/ltl/dormant.h"
#include "solve/ltl/stepper.h"

typedef struct Move {
  TermSet *next;      // The obligations of the next step, without the invariants.
  TermSet *postponed; // Each `until` that is put off.
  TermSet *bits;      // Those that are set.
  TermSet *held;      // What it makes true, of all that a step can be obliged to.
} Move;

// Room to work in. Only `terms` needs setting.
typedef struct Mover {
  Terms *terms;
  uint64_t needed; // The mark of the terms in `work`.
  TermList work, next, postponed, bits, held;
  TermList open;    // Disjunctions that still offer a choice.
  TermList denials; // Long ones, which are held against the bits instead of being gone through.
  Indices choices;  // The operand taken at each guess.
  size_t effort, exclusive_count;
} Mover;

// What a guessed move is to do.
typedef struct Wish {
  const TermSet *state;
  Term *goal; // Or NULL.
  bool (*accepts)(const void *context, const Move *move);
  const void *context;
} Wish;

void mover_free(Mover *mover);
// The move in the model that the stepper has just found.
Move move_from_model(Mover *mover, const Stepper *stepper, const Cone *cone, const TermSet *state);
// Succeeds if the obligations plainly leave no choice and have no conflict. That takes no SAT call,
// and no time for the rest of the cone. The move may lead to a state that is known to be dead.
bool move_forced(Mover *mover, const Cone *cone, const TermSet *state, Move *move);
// The same, but it tries the choices in turn. It gives up in about the time of a SAT call.
bool move_guessed(Mover *mover, const Cone *cone, const Dormancy *dormancy, Wish wish, Move *move);
void move_free(Move *move);
