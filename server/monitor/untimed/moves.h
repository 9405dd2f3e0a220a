// What a chart's threads do on a step.
#pragma once

#include "monitor/letter.h"

typedef VECTOR(int) Targets;

// Adds the nodes at which the thread goes on. False if it fails.
bool moves_follow(const Chart *chart, int node, Oracle step, Targets *targets);
// Whether a thread at the initial node goes right if the step repeats for ever.
bool moves_rest(const Chart *chart, Oracle step);
