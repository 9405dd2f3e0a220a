// How the positions of a word relate to the steps of a run. A step that lasts is cut into several
// positions where the truth of a timed formula changes inside it.
#pragma once

#include "solve/timed/encoding.h"
#include "solve/timed/schedule.h"

// Appends what every word must satisfy to stand for a run of these formulas.
void add_position_rules(Vocabulary *vocabulary, const Formula *const *formulas, size_t count,
                        Formulas *rules);
// The run of a scheduled trace, without auxiliary variables.
Run *run_of_schedule(const Vocabulary *vocabulary, Trace *trace, const Schedule *schedule);
