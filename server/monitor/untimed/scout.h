// Looks ahead through an automaton, to spare the solver a question about each state.
#pragma once

#include "monitor/referee.h"
#include "monitor/untimed/residue.h"

// How far a scout may go.
typedef struct Reach {
  const Budget *budget;
  size_t states, cases;
  size_t answers;          // About the propositions of made-up steps.
  size_t steps, questions; // Put to the solver: such steps, and states.
} Reach;

// Whether the formula's automaton can have a long row of states.
bool scout_may_pay(const Formula *formula);
// A set of residues that are pending, each keyed as key_pair(residue, 0). The caller frees it.
Map scout_pending(Referee *referee, Residues *residues, Node start, Reach reach);
