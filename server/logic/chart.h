// An RCAT chart with its labels expanded. Nodes, groups and exits are in the order written.
#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef struct Formula Formula;

enum { CHART_NONE = -1, CHART_FAIL = -2 };

typedef enum NodeKind { NODE_OPTIONAL, NODE_REQUIRED, NODE_NEXT } NodeKind;

typedef struct ChartNode {
  const char *name;
  NodeKind kind;
  int group;         // The innermost group around it, or CHART_NONE.
  bool awaits_event; // A `next` node with an event in one of its own labels.
} ChartNode;

typedef struct ChartGroup {
  const char *name;
  int parent;                // Or CHART_NONE.
  const Formula *constraint; // `true` if none is written.
} ChartGroup;

typedef struct ChartExit {
  int node, group; // Where it leaves from; the other is CHART_NONE.
  const Formula *label;
  int target; // A node, or CHART_FAIL.
} ChartExit;

typedef struct Chart {
  bool everytime;
  int initial;
  const ChartNode *nodes;
  const ChartGroup *groups;
  const ChartExit *exits;
  size_t node_count, group_count, exit_count;
  // Holds on a step that carries an event that the chart names. It is kept apart from the labels
  // because folding constants can take a name out of one.
  const Formula *named_event;
} Chart;

static inline bool chart_group_holds(const Chart *chart, int group, int node) {
  int around = chart->nodes[node].group;
  while (around != CHART_NONE && around != group)
    around = chart->groups[around].parent;
  return around != CHART_NONE;
}

// Whether a thread at the node can take the exit: its own, or one of a group around it.
static inline bool chart_exit_leaves(const Chart *chart, const ChartExit *exit, int node) {
  return exit->node == node ||
         (exit->group != CHART_NONE && chart_group_holds(chart, exit->group, node));
}
