// Finds durations for a trace that repeat with its loop, in round numbers where it allows them.
#pragma once

#include "solve/timed/difference.h"

// Positions from `loop` to `count` repeat. If solved, `durations` gets one for each position.
Solved find_periodic_durations(const Constraints *constraints, size_t loop, size_t count,
                               const Budget *budget, Rational *durations);
