// Exports formulas that came from no file.
#pragma once

#include "base/text.h"
#include "logic/formula.h"

// As if from spec.gil, with times in seconds and items named F0, F1 and so on. Returns false, with
// the reason in `out`, if refused.
bool export_formulas(Text *out, Logic *logic, const char *format, const Formula *const *formulas,
                     size_t count);
