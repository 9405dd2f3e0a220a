// A long run, as a few variables show it. Unless a formula counts steps, it cannot tell a stretch
// in which none of its variables changes from a single step.
#pragma once

#include "logic/formula.h"
#include "logic/run.h"

static inline bool condense_suits(const Formula *formula) {
  return !(formula->features & (HAS_NEXT | HAS_CHART));
}

// When each step begins, and the last ends. Invalid from where that overflows.
Rational *condense_times(const Run *run, Arena *arena);

// Formulas over the variables that it suits have the same value at the start of both runs: all of
// them if the run's `times` are given, and else the untimed ones. NULL if time overflows. It takes
// time for the variables' changes, not for the run's steps. The caller deletes it.
Run *condense_to(const Run *run, const Variables *variables, const Rational *times);
// The same for one formula. NULL also if it does not suit, or if that would save little.
Run *condense_for(const Run *run, const Formula *formula, const Rational *times);
