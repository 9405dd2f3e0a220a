// The errors that state a verdict.
#pragma once

#include "check/judge.h"

// The instances are of one item, and none of them has a run.
void errors_report_unsatisfiable(Judge *judge, const Instances *instances);
