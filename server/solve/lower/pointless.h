// The value of a formula in a context that has no points. It depends on the formula alone.
#pragma once

#include "solve/lower/lowering.h"

bool value_without_points(Lowering *lowering, const Formula *formula);
