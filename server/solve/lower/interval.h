// Rewrites an interval formula: its searches in the order written, then its body.
#pragma once

#include "solve/lower/lowering.h"

const Formula *lower_interval(Lowering *lowering, const Formula *formula, Place place);
// The same, at a position where the first left search finds its target at once.
const Formula *lower_interval_from_here(Lowering *lowering, const Formula *formula, Place place);
// The body of an interval or a window whose context may have ended at this position, in which
// case the value is `if_ended`.
const Formula *lower_body(Lowering *lowering, const Formula *body, Place place, bool if_ended);
