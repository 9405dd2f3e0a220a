// Makes an automaton smaller without changing what it accepts.
#pragma once

#include "base/budget.h"
#include "export/buchi/automaton.h"

// Drops states that lead to no accepting cycle, merges states that simulate each other, and drops
// edges to a state where a better one can be reached. If the budget runs out it may do less.
void automaton_reduce(Automaton *automaton, const Budget *budget);
