// Looks for an exit of a chart that no run of the spec takes.
#pragma once

#include "check/find/graph.h"
#include "check/judge.h"

// The one nearest to the initial node, since it may be the cause of those behind it. False if none
// is known.
bool untaken_find(Judge *judge, const Graph *graph, const Formula *chart, size_t *exit);
