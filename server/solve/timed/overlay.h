// Plays timed runs over different variables side by side, by the clock.
#pragma once

#include "logic/formula.h"
#include "logic/run.h"

// How long the run takes to reach its loop, and to go round it.
Rational lead_time(const Run *run);
Rational loop_time(const Run *run);
bool loop_is_still(const Run *run);
// The least common multiple. Zero stands for no period yet.
Rational common_period(Rational period, Rational other);

// `variables` are those of all the runs, ordered by id. Steps of no length that fall at one time
// take turns, and lasting steps are cut where another run changes, so the result needs a replay.
// NULL if the loops fall into step only after very many steps.
Run *overlay_runs(const Run *const *runs, size_t count, const Variables *variables);
