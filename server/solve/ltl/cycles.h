// A chart as a graph: the exits that each node can take, and which nodes share a cycle.
#pragma once

#include "base/budget.h"
#include "base/vector.h"
#include "logic/formula.h"

typedef struct ChartVertex {
  VECTOR(const ChartExit *) exits; // Its own, and those of the groups around it.
  int component;                   // Equal for nodes that can reach each other; below node_count.
  bool meets_cycle;                // It lies on one, or a thread can get to one that is not safe.
  Fingerprint shape; // Unless it does: equal for nodes of any chart whose threads fare alike.
  bool is_safe;      // No thread can go wrong from there.
} ChartVertex;

// One vertex for each node. NULL if the budget ran out or there are too many edges.
ChartVertex *cycles_new(const Chart *chart, const Budget *budget);
void cycles_delete(ChartVertex *vertices, const Chart *chart);

// Whether a thread that takes the exit from this node can come back to it.
static inline bool cycles_can_return(const ChartVertex *vertices, int node, const ChartExit *exit) {
  return exit->target != CHART_FAIL && vertices[exit->target].component == vertices[node].component;
}
