// Mends a trace in which a long delay is spanned by too few short deadlines, such as 30 s of a
// 100 ms heartbeat, by repeating one of them. Lemmas would get there too, one beat at a time.
#pragma once

#include "solve/timed/constraints.h"

// A longer word that still satisfies the formulas and does not have this contradiction, or NULL.
Run *pump_trace(Trace *trace, const Constraints *cycle, const Formulas *formulas);
