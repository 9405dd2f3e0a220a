// A long run, as one formula sees it. Unless a formula counts steps, it cannot tell a stretch in
// which none of its variables changes from a single step.
#pragma once

#include "logic/formula.h"
#include "logic/run.h"

// The formula has the same value at the start of both runs. NULL if that would save little. The
// caller deletes it.
Run *condense_for(const Run *run, const Formula *formula);
