// Fixes that have passed their trial, least change first.
#pragma once

#include "check/fix/baseline.h"

// The judge owns the fixes.
void fixes_find(Judge *judge, Finding *finding, Baseline *baseline, const Budget *budget);
// Leaves a front-end warning only the fixes that bring no new error.
void fixes_sift(Judge *judge, Diagnostic *diagnostic, Baseline *baseline, const Budget *budget);
