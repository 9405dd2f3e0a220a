// The automaton of a formula without intervals or time.
#pragma once

#include "base/budget.h"
#include "export/buchi/automaton.h"

// False if it grew too large, or the budget ran out.
bool automaton_of_formula(Automaton *automaton, Logic *logic, const Formula *formula,
                          const Budget *budget);
