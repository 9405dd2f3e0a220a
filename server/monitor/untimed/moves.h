// What a chart's threads do on a step.
#pragma once

#include "logic/exits.h"
#include "monitor/letter.h"

typedef VECTOR(int) Targets;

// Adds the nodes at which the thread goes on. False if it fails.
bool moves_follow(const Exits *exits, int node, Oracle step, Targets *targets);
// Whether a thread at the node goes right if the step repeats for ever.
bool moves_rest(const Exits *exits, int node, Oracle step);
