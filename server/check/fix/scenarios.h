// Which `possible` claims an edit may rule out.
#pragma once

#include "check/fix/variant.h"

// Adds the indices of the instances that are not known to have a run still, but for those that had
// none or that the edits change. The baseline must be consistent, and its oracle have a budget.
void scenarios_add_at_risk(const Variant *variant, Indices *at_risk);
