// Mends a trace in which a long delay is spanned by too few short deadlines, such as 30 s of a
// 100 ms heartbeat, by repeating one of them. Lemmas would get there too, one beat at a time.
#pragma once

#include "solve/timed/schedule.h"

// How long pumping may make a trace. Beyond what the ratio of its bounds explains, it is not
// helping.
size_t pump_allowance(const Trace *trace);
// A longer word that still satisfies the formulas and lacks one of the contradictions, or NULL.
Run *pump_trace(Trace *trace, const Contradictions *contradictions, const Formulas *formulas,
                size_t allowance);
