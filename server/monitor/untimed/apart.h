// Untimed conjuncts can be followed apart, with the same verdicts at the same steps, if no log can
// leave each of them satisfiable but not all together.
#pragma once

#include "monitor/referee.h"
#include "solve/supports.h"

// Such parts, whose conjunction is that of the conjuncts. The caller frees the vector.
Formulas apart_split(Referee *referee, Supports *supports, const Formulas *conjuncts);
