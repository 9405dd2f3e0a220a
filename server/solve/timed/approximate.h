// Says what `during` and windows with two ends say, or some of it, in operators that are encoded
// exactly.
#pragma once

#include "solve/lower/lowering.h"

// An equivalent of a `during` whose top operator is something else, or NULL.
const Formula *without_during(Logic *logic, const Formula *during);
// Where this holds, the formula has the value. More effort covers more cases.
const Formula *sufficient_condition(Lowering *lowering, const Formula *formula, bool value,
                                    size_t effort);
