// The one way a formula comes to exist. Private to the constructors of formula.h.
#pragma once

#include "logic/formula.h"

// `draft` gives the kind, the operands and the kind's own data, all of which may be temporary.
const Formula *formula_intern(Logic *logic, Formula draft);
// A copy of a chart formula that starts once at the node, and shares all else with the original.
const Formula *formula_intern_thread(Logic *logic, const Formula *whole, int node);
