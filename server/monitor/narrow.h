// A chart's `next` nodes ask whether a step has any of its events. To decide whether such a step is
// possible, one of the events that nothing else mentions can stand for all of them.
#pragma once

#include "base/map.h"
#include "logic/formula.h"

// A zeroed one is ready.
typedef struct Narrower {
  Map is_wide; // By formula: whether it is a disjunction of many events.
  Map members; // The pairs of such a formula and the variable of one of its events.
} Narrower;

void narrower_free(Narrower *narrower);
// A formula that holds of some step just if the literals, which are of one step, all do.
const Formula *narrow_step(Narrower *narrower, Logic *logic, const Formulas *literals);
