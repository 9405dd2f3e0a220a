// One step of every term that it knows, as a SAT instance. A literal implies what its term asks,
// and nothing forces one to be true, so terms that a question does not use change no answer.
#pragma once

#include "solve/ltl/cone.h"
#include "solve/ltl/sat.h"

typedef struct Stepper {
  Sat *sat;
  int slot;          // Its place in each term's `literals`.
  TermList known;    // The terms that have a literal.
  VECTOR(int) rungs; // For each exclusive bit, a literal that it and all before it imply.
  TermList work;
} Stepper;

void stepper_init(Stepper *stepper, int slot, SatOrder order);
void stepper_free(Stepper *stepper);
// Comes to know the cone. False if the budget ran out or the instance passed `room` bytes; the
// stepper is then of no use.
bool stepper_admit(Stepper *stepper, const Cone *cone, size_t room, const Budget *budget);
// Forgets all clauses but its own. Every literal keeps its meaning.
void stepper_renew(Stepper *stepper);

static inline int stepper_literal(const Stepper *stepper, const Term *term) {
  return term->literals[stepper->slot];
}
// Whether each member has a literal for being promised.
bool stepper_can_promise(const Stepper *stepper, const TermSet *set);
// Ends a clause with "not all of these are promised", passing each literal to `add`.
void stepper_end_clause(Stepper *stepper, const TermSet *set, void (*add)(Sat *, int));

// Looks for a step that meets the invariants, the state, and what the caller has assumed.
SatResult stepper_solve(Stepper *stepper, const Cone *cone, const TermSet *state,
                        const Budget *budget);
// After a refutation: the invariants and members of the state that it used.
TermSet *stepper_core(Stepper *stepper, const Cone *cone, const TermSet *state);
