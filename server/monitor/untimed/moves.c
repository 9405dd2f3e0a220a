#include "monitor/untimed/moves.h"

enum { FEW_EXITS = 8 };

// The fates of a thread at rest. Both are above any height.
#define GOES_RIGHT SIZE_MAX
#define GOES_WRONG (SIZE_MAX - 1)

// For some of the exits of one owner. One of `node` and `group` is CHART_NONE.
static MapKey key_of(int node, int group, uint64_t which) {
  return key_pair((uint64_t)node << 32 | (uint32_t)group, which);
}

static MapKey way_of(const ChartExit *exit) {
  return key_of(exit->node, exit->group, (uint64_t)exit->target);
}

// Many exits that lead the same way become one, so that their labels are one question, where they
// would make a case for each set of them.
static Chart *merge_exits(Logic *logic, const Chart *chart) {
  Lists ways = {0};
  for (size_t i = 0; i < chart->exit_count; i++)
    lists_add(&ways, way_of(&chart->exits[i]), i);
  ChartExit *exits = NEW_ARRAY(ChartExit, chart->exit_count);
  size_t count = 0;
  for (size_t i = 0; i < chart->exit_count; i++) {
    Indices alike = lists_get(&ways, way_of(&chart->exits[i]));
    if (alike.count <= FEW_EXITS) {
      exits[count++] = chart->exits[i];
    } else if (alike.items[0] == i) {
      Formulas labels = {0};
      VECTOR_EACH (index, &alike)
        VECTOR_PUSH(&labels, chart->exits[*index].label);
      exits[count] = chart->exits[i];
      exits[count++].label = formula_any(logic, labels.items, labels.count);
      VECTOR_FREE(&labels);
    }
  }
  lists_free(&ways);
  Chart *merged = memory_copy(chart, 1, sizeof *chart);
  merged->exits = exits;
  merged->exit_count = count;
  return merged;
}

Moves moves_new(Logic *logic, const Chart *chart) {
  Chart *merged = merge_exits(logic, chart);
  Moves moves = {merged, exits_new(merged), .lowest = NEW_ARRAY(size_t, chart->node_count)};
  for (size_t i = 0; i < merged->exit_count; i++) {
    const ChartExit *exit = &merged->exits[i];
    const Formula *event = formula_is_lone_event(exit->label) ? exit->label : NULL;
    lists_add(&moves.by_event, key_of(exit->node, exit->group, (uintptr_t)event), i);
  }
  return moves;
}

void moves_free(Moves *moves) {
  exits_free(&moves->exits);
  lists_free(&moves->by_event);
  free((void *)moves->chart->exits);
  free(moves->chart);
  VECTOR_FREE(&moves->leaving);
  VECTOR_FREE(&moves->targets);
  VECTOR_FREE(&moves->reached);
  VECTOR_FREE(&moves->open);
  free(moves->lowest);
}

static void add_leaving(Moves *moves, int node, int group, const Formula *event) {
  for (int is_plain = 0; is_plain < 2; is_plain++) {
    Indices own = lists_get(&moves->by_event, key_of(node, group, is_plain ? 0 : (uintptr_t)event));
    VECTOR_EACH (index, &own)
      VECTOR_PUSH(&moves->leaving, *index);
  }
}

// As exits_list, but without the exits on other events.
static void list_exits_on(Moves *moves, int node, const Formula *event) {
  const Chart *chart = moves->chart;
  moves->leaving.count = 0;
  add_leaving(moves, node, CHART_NONE, event);
  for (int group = chart->nodes[node].group; group != CHART_NONE;
       group = chart->groups[group].parent)
    add_leaving(moves, CHART_NONE, group, event);
  indices_sort_distinct(&moves->leaving);
}

static bool take_exits(Moves *moves, int node, Oracle step) {
  if (step.event)
    list_exits_on(moves, node, step.event);
  else
    exits_list(&moves->exits, node, &moves->leaving);
  VECTOR_EACH (index, &moves->leaving) {
    const ChartExit *exit = &moves->chart->exits[*index];
    if (!oracle_holds(step, exit->label))
      continue;
    if (exit->target == CHART_FAIL)
      return false;
    VECTOR_PUSH(&moves->targets, exit->target);
  }
  return true;
}

static bool follow(Moves *moves, int node, Oracle step, bool *waits) {
  const Chart *chart = moves->chart;
  const ChartNode *at = &chart->nodes[node];
  for (int group = at->group; group != CHART_NONE; group = chart->groups[group].parent)
    if (!oracle_holds(step, chart->groups[group].constraint))
      return true;
  size_t before = moves->targets.count;
  if (!take_exits(moves, node, step))
    return false;
  *waits = moves->targets.count == before;
  if (!*waits)
    return true;
  VECTOR_PUSH(&moves->targets, node);
  return at->kind != NODE_NEXT || (at->awaits_event && !oracle_holds(step, chart->named_event));
}

bool moves_follow(Moves *moves, int node, Oracle step) {
  bool waits = false;
  moves->targets.count = 0;
  return follow(moves, node, step, &waits);
}

// Tarjan's search for cycles, among the nodes that a thread reaches while the step repeats. False
// if a thread from the node fails, is stuck, or comes back to a required node.
static bool explore(Moves *moves, int node, Oracle step, const Budget *budget) {
  NodeKind kind = moves->chart->nodes[node].kind;
  size_t *lowest = moves->lowest, first = moves->targets.count;
  bool waits = false, is_on_cycle = false;
  VECTOR_PUSH(&moves->reached, node);
  VECTOR_PUSH(&moves->open, node);
  size_t height = lowest[node] = moves->open.count;
  if (!follow(moves, node, step, &waits) || (waits && kind != NODE_OPTIONAL) ||
      (budget && budget_is_spent(budget)))
    return false;
  while (moves->targets.count > first) {
    int target = VECTOR_POP(&moves->targets);
    if (lowest[target] == GOES_WRONG || (!lowest[target] && !explore(moves, target, step, budget)))
      return false;
    is_on_cycle |= lowest[target] != GOES_RIGHT;
    if (lowest[target] < lowest[node])
      lowest[node] = lowest[target];
  }
  if (is_on_cycle && kind == NODE_REQUIRED)
    return false;
  if (lowest[node] == height)
    while (moves->open.count >= height)
      lowest[VECTOR_POP(&moves->open)] = GOES_RIGHT;
  return true;
}

bool moves_rest(Moves *moves, int node, Oracle step, const Budget *budget) {
  moves->targets.count = 0;
  if (!moves->lowest[node])
    explore(moves, node, step, budget);
  // Nodes are left open only by a failure, to which they all lead.
  while (moves->open.count)
    moves->lowest[VECTOR_POP(&moves->open)] = GOES_WRONG;
  return moves->lowest[node] == GOES_RIGHT;
}

void moves_forget_rest(Moves *moves) {
  while (moves->reached.count)
    moves->lowest[VECTOR_POP(&moves->reached)] = 0;
}
