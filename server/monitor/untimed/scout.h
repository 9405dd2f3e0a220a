// Looks ahead through the automaton of a residue.
#pragma once

#include "monitor/referee.h"
#include "monitor/untimed/residue.h"

// How far a scout may go.
typedef struct Reach {
  const Budget *budget;
  size_t states; // Other than the two constants.
  size_t cases;
  size_t answers;          // About the propositions of made-up steps.
  size_t steps, questions; // Put to the solver: such steps, and states.
} Reach;

// Whether the formula's automaton can have a long row of states.
bool scout_may_pay(const Formula *formula);
// Adds the residues that steps lead to, and the start, but no constant. False if some may be out of
// reach.
bool scout_states(Referee *referee, Residues *residues, Node start, Reach reach, Nodes *states);
// A set of residues that are pending, found with fewer questions than one for each. Each is keyed
// as key_pair(residue, 0). The caller frees it.
Map scout_pending(Referee *referee, Residues *residues, Node start, Reach reach);
