// A short cut for a goal that is one of many cases, as when a claim about all subsystems is denied.
// Together, each case would take SAT calls on the whole question. So among many formulas, each is
// refuted from those around it; and among few, the first is tried for a run.
#pragma once

#include "solve/answer.h"
#include "solve/supports.h"

typedef Answer SolveCase(void *context, const Formulas *formulas, const Budget *budget);

// The goal is the first formula. Unknown if the short cut does not apply.
Answer cases_solve(Supports *supports, Logic *logic, const Formulas *formulas, SolveCase *solve,
                   void *context, const Budget *budget);
