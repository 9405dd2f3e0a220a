// Whether a chart can take several exits at once.
#pragma once

#include "logic/formula.h"

// Holds on the steps where two or more of the labels do. There is at least one exit.
const Formula *overlap_formula(Logic *logic, const Chart *chart, const size_t *exits, size_t count);
