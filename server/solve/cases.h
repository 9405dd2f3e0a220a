// A short cut for a goal that is one of many cases, as when a claim about all subsystems is denied.
// Together, each case would take SAT calls on the whole question; so each is refuted from the
// formulas around it. It never finds a run.
#pragma once

#include "solve/answer.h"
#include "solve/supports.h"

typedef Answer SolveCase(void *context, const Formulas *formulas, const Budget *budget);

// The goal is the first formula. Unknown if the short cut does not apply.
Answer cases_refute(Supports *supports, Logic *logic, const Formulas *formulas, SolveCase *solve,
                    void *context, const Budget *budget);
