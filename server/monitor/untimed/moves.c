#include "monitor/untimed/moves.h"

static bool follow(const Chart *chart, int node, Oracle step, Targets *targets, bool *waits) {
  const ChartNode *at = &chart->nodes[node];
  for (int group = at->group; group != CHART_NONE; group = chart->groups[group].parent)
    if (!oracle_holds(step, chart->groups[group].constraint))
      return true;
  size_t before = targets->count;
  for (const ChartExit *exit = chart->exits; exit < chart->exits + chart->exit_count; exit++) {
    if (!chart_exit_leaves(chart, exit, node) || !oracle_holds(step, exit->label))
      continue;
    if (exit->target == CHART_FAIL)
      return false;
    VECTOR_PUSH(targets, exit->target);
  }
  *waits = targets->count == before;
  if (!*waits)
    return true;
  VECTOR_PUSH(targets, node);
  return at->kind != NODE_NEXT || (at->awaits_event && !oracle_holds(step, chart->named_event));
}

bool moves_follow(const Chart *chart, int node, Oracle step, Targets *targets) {
  bool waits = false;
  return follow(chart, node, step, targets, &waits);
}

// Marks the nodes that a thread reaches in one move or more. False if one fails or is stuck.
static bool explore(const Chart *chart, int start, Oracle step, bool *reached) {
  Targets open = {0};
  bool fine = moves_follow(chart, start, step, &open);
  while (fine && open.count) {
    int node = VECTOR_POP(&open);
    if (reached[node])
      continue;
    reached[node] = true;
    bool waits = false;
    fine = follow(chart, node, step, &open, &waits) &&
           (!waits || chart->nodes[node].kind == NODE_OPTIONAL);
  }
  VECTOR_FREE(&open);
  return fine;
}

static bool returns_to(const Chart *chart, int node, Oracle step) {
  bool *reached = NEW_ARRAY(bool, chart->node_count);
  explore(chart, node, step, reached);
  bool returns = reached[node];
  free(reached);
  return returns;
}

bool moves_rest(const Chart *chart, Oracle step) {
  bool *reached = NEW_ARRAY(bool, chart->node_count);
  bool fine = explore(chart, chart->initial, step, reached);
  for (int node = 0; fine && node < (int)chart->node_count; node++)
    fine = !reached[node] || chart->nodes[node].kind != NODE_REQUIRED ||
           !returns_to(chart, node, step);
  free(reached);
  return fine;
}
