// A formula taken apart at its `and`s.
#pragma once

#include "logic/formula.h"

// Adds formulas whose conjunction is the formula, looking inside `always` too.
void conjuncts_add(Logic *logic, const Formula *formula, Formulas *conjuncts);
