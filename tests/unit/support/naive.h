// A second reading of the language, as slow and plain as can be, to hold the evaluator against.
#pragma once

#include "logic/formula.h"
#include "logic/run.h"

// Every duration and bound must be a multiple of 1/2.
bool naive_evaluate(const Formula *formula, const Run *run);
