// Once a step says `mode == Idle`, its other comparisons of `mode` with a constant need no solver.
#pragma once

#include "logic/formula.h"

// Puts their values for them. The literals are of one step, and keep their conjunction's meaning.
void pins_apply(Logic *logic, Formulas *literals);
