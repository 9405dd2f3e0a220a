// The variables that formulas mention.
#pragma once

#include "logic/formula.h"

// In order of declaration, each once. The caller frees the vector.
Variables formula_support(const Formula *const *formulas, size_t count);
// In order of declaration.
void variables_sort(Variables *variables);
