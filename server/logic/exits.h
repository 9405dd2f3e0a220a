// The exits of a chart, by where they leave from.
#pragma once

#include "base/indices.h"
#include "logic/chart.h"

typedef struct Exits {
  const Chart *chart;
  Indices *own; // Of each node, and then of each group.
} Exits;

Exits exits_new(const Chart *chart);
void exits_free(Exits *exits);
// Replaces the list with those that a thread at the node can take, in the order written.
void exits_list(const Exits *exits, int node, Indices *leaving);
// The same as a new vector, which the caller frees.
Indices exits_leaving(const Exits *exits, int node);
