// Runs made by following a chart's graph, a step for each exit. They are only guesses, for the
// evaluator to judge. But most questions about one exit have such a run, and the solver, which does
// not see the graph, has to search the whole chart for it.
#pragma once

#include "check/find/graph.h"

// The first exit of a shortest way from a node, or the last of one to it.
typedef struct Hop {
  size_t exit;
  int node; // At its other end, or CHART_FAIL. CHART_NONE if the way is empty or there is none.
} Hop;

typedef enum Ending { ENDING_WELL, ENDING_BADLY, ENDING_COUNT } Ending;

typedef struct Walks {
  Oracle *oracle;
  const Graph *graph;
  // By node:
  Hop *ways_in, *ways_on[ENDING_COUNT];
  // By exit:
  int *sources; // The nearest node that it leaves, or CHART_NONE.
  // By formula:
  Map steps; // A run of one step on which it holds.
} Walks;

// The graph must outlive it.
Walks walks_new(Oracle *oracle, const Graph *graph);
void walks_free(Walks *walks);

// A run that goes to the exit, has a step on which `there` holds, goes on from the exit's target if
// it `leaves` and else from its source, and then stays idle. NULL if there is none. The caller
// deletes it.
Run *walks_run(Walks *walks, size_t exit, const Formula *there, bool leaves, Ending ending);
// Whether the formula is false on a walk that ends badly by the shortest way.
bool walks_break(Walks *walks, const Formula *formula);
