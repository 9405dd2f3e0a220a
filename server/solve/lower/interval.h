// Rewrites an interval formula: its searches in the order written, then its body.
#pragma once

#include "solve/lower/lowering.h"

const Formula *lower_interval(Lowering *lowering, const Formula *formula, Place place);
// The same, at a position where the first left search finds its target at once.
const Formula *lower_interval_from_here(Lowering *lowering, const Formula *formula, Place place);
