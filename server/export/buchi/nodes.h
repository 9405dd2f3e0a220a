// A chart's violations, node for node, as in section 4 of Smith and Havelund's "Requirements
// Capture with RCAT": a path of the automaton is one thread that goes wrong.
#pragma once

#include "export/buchi/automaton.h"

// False if it grew too large, or the budget ran out.
bool automaton_of_nodes(Automaton *automaton, const Chart *chart, const Budget *budget);
