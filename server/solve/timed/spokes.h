// A short cut for many timed parts that share only a few variables, the hubs, as deadlines that all
// count from one event do. Together, the solver would have to find the order of all their moments.
// So the parts that set things going are solved first. Each of the others is then solved with the
// hubs pinned to what they do in that run, and all are played side by side.
#pragma once

#include "solve/timed/parts.h"

// A run has been replayed. Unknown if the short cut does not apply.
Answer spokes_solve(PartMemory *memory, Logic *logic, const Formulas *formulas, SolvePart *solve,
                    void *context, const Budget *budget);
