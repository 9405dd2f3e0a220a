// The one way a formula comes to exist. Private to the constructors of formula.h.
#pragma once

#include "logic/formula.h"

// `draft` gives the kind, the operands and the kind's own data, all of which may be temporary.
const Formula *formula_intern(Logic *logic, Formula draft);
