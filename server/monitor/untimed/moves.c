#include "monitor/untimed/moves.h"

static bool take_exits(const Exits *exits, int node, Oracle step, Targets *targets) {
  Indices leaving = exits_leaving(exits, node);
  bool fine = true;
  for (size_t i = 0; fine && i < leaving.count; i++) {
    const ChartExit *exit = &exits->chart->exits[leaving.items[i]];
    if (!oracle_holds(step, exit->label))
      continue;
    fine = exit->target != CHART_FAIL;
    if (fine)
      VECTOR_PUSH(targets, exit->target);
  }
  VECTOR_FREE(&leaving);
  return fine;
}

static bool follow(const Exits *exits, int node, Oracle step, Targets *targets, bool *waits) {
  const Chart *chart = exits->chart;
  const ChartNode *at = &chart->nodes[node];
  for (int group = at->group; group != CHART_NONE; group = chart->groups[group].parent)
    if (!oracle_holds(step, chart->groups[group].constraint))
      return true;
  size_t before = targets->count;
  if (!take_exits(exits, node, step, targets))
    return false;
  *waits = targets->count == before;
  if (!*waits)
    return true;
  VECTOR_PUSH(targets, node);
  return at->kind != NODE_NEXT || (at->awaits_event && !oracle_holds(step, chart->named_event));
}

bool moves_follow(const Exits *exits, int node, Oracle step, Targets *targets) {
  bool waits = false;
  return follow(exits, node, step, targets, &waits);
}

// Tarjan's search for cycles, among the nodes that a thread reaches while the step repeats.
typedef struct Rest {
  const Exits *exits;
  Oracle step;
  size_t *lowest; // By node: 0 until it is reached, and SIZE_MAX once its component is complete.
  Targets ahead, open;
} Rest;

// False if a thread from the node fails, is stuck, or comes back to a required node.
static bool explore(Rest *rest, int node) {
  const ChartNode *nodes = rest->exits->chart->nodes;
  size_t first = rest->ahead.count;
  bool waits = false, is_on_cycle = false;
  VECTOR_PUSH(&rest->open, node);
  size_t height = rest->lowest[node] = rest->open.count;
  if (!follow(rest->exits, node, rest->step, &rest->ahead, &waits) ||
      (waits && nodes[node].kind != NODE_OPTIONAL))
    return false;
  while (rest->ahead.count > first) {
    int target = VECTOR_POP(&rest->ahead);
    if (!rest->lowest[target] && !explore(rest, target))
      return false;
    is_on_cycle |= rest->lowest[target] != SIZE_MAX;
    if (rest->lowest[target] < rest->lowest[node])
      rest->lowest[node] = rest->lowest[target];
  }
  if (rest->lowest[node] == height)
    while (rest->open.count >= height)
      rest->lowest[VECTOR_POP(&rest->open)] = SIZE_MAX;
  return !is_on_cycle || nodes[node].kind != NODE_REQUIRED;
}

bool moves_rest(const Exits *exits, int node, Oracle step) {
  Rest rest = {exits, step, NEW_ARRAY(size_t, exits->chart->node_count)};
  bool fine = explore(&rest, node);
  free(rest.lowest);
  VECTOR_FREE(&rest.ahead);
  VECTOR_FREE(&rest.open);
  return fine;
}
