// Makes what counts steps pass over the positions that only continue one.
#pragma once

#include "logic/formula.h"

const Formula *next_over_substeps(Logic *logic, const Formula *operand, const Formula *continued);
const Formula *chart_over_substeps(Logic *logic, const Chart *chart, const Formula *continued);
