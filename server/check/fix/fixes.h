// Fixes that have passed their trial, least change first.
#pragma once

#include "check/judge.h"

// `troubles` are those of the unedited spec; see trial_list_troubles. The judge owns the fixes.
void fixes_find(Judge *judge, Finding *finding, const Map *troubles, const Budget *budget);
// Leaves a front-end warning only the fixes that bring no new error.
void fixes_sift(Judge *judge, Diagnostic *diagnostic, const Map *troubles, const Budget *budget);
