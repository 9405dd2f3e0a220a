// A long run, as a few variables show it. Most formulas cannot tell a stretch in which none of
// their variables changes from a single step, and most others can count only a few of its steps.
#pragma once

#include "logic/formula.h"
#include "logic/run.h"

#define CONDENSE_NEVER SIZE_MAX

// A stretch of this many steps is to the formula as any longer one. It is 1 for a timed formula,
// or else CONDENSE_NEVER.
size_t condense_span(const Formula *formula);

// When each step begins, and the last ends. Invalid from where that overflows.
Rational *condense_times(const Run *run, Arena *arena);

// Keeps `span` steps of each stretch, in time for the variables' changes and not for the run's
// steps. Formulas over the variables with at most that span have the same value at the start of
// both runs. Timed ones need the run's `times`, and then a span of 1. NULL if time overflows. The
// caller deletes it.
Run *condense_to(const Run *run, const Variables *variables, size_t span, const Rational *times);
// The same for one formula. NULL also if that would save little.
Run *condense_for(const Run *run, const Formula *formula, const Rational *times);
