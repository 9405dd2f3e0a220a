#include "solve/ltl/cycles.h"

#include "base/limits.h"

// Tarjan's search for strongly connected components, with its own stack.
typedef struct Visit {
  int order, lowest; // From 1; 0 until the node is reached.
  int caller, below; // The node it was reached from, and the one under it among those still open.
  size_t exit;
} Visit;

// All that its exits lead to outside it has been closed before.
static void close_component(ChartVertex *vertices, const Visit *visits, int root, int *open) {
  bool is_safe = true;
  for (int node = *open; node != visits[root].below; node = visits[node].below) {
    is_safe &= vertices[node].is_safe;
    VECTOR_EACH (exit, &vertices[node].exits)
      is_safe &= (*exit)->target != CHART_FAIL && vertices[(*exit)->target].is_safe;
  }
  for (; *open != visits[root].below; *open = visits[*open].below) {
    vertices[*open].component = root;
    vertices[*open].is_safe = is_safe;
  }
}

static void search_from(ChartVertex *vertices, Visit *visits, int node) {
  int count = 1, open = node;
  visits[node] = (Visit){count, count, CHART_NONE, CHART_NONE, 0};
  while (node != CHART_NONE) {
    Visit *visit = &visits[node];
    if (visit->exit == vertices[node].exits.count) {
      if (visit->lowest == visit->order)
        close_component(vertices, visits, node, &open);
      else if (visit->lowest < visits[visit->caller].lowest)
        visits[visit->caller].lowest = visit->lowest;
      node = visit->caller;
      continue;
    }
    int target = vertices[node].exits.items[visit->exit++]->target;
    if (target == CHART_FAIL || vertices[target].component != CHART_NONE)
      continue;
    if (!visits[target].order) {
      count++;
      visits[target] = (Visit){count, count, node, open, 0};
      node = open = target;
    } else if (visits[target].order < visit->lowest) {
      visit->lowest = visits[target].order;
    }
  }
}

static bool add_exits(const Chart *chart, ChartVertex *vertices, const Budget *budget) {
  ChartVertex *groups = NEW_ARRAY(ChartVertex, chart->group_count);
  for (size_t i = 0; i < chart->exit_count; i++) {
    const ChartExit *exit = &chart->exits[i];
    ChartVertex *source = exit->node != CHART_NONE ? &vertices[exit->node] : &groups[exit->group];
    VECTOR_PUSH(&source->exits, exit);
  }
  size_t node = 0, edges = 0;
  for (; node < chart->node_count && edges < LIMIT_FORMULAS && !budget_is_spent(budget); node++) {
    for (int at = chart->nodes[node].group; at != CHART_NONE; at = chart->groups[at].parent)
      VECTOR_EACH (exit, &groups[at].exits)
        VECTOR_PUSH(&vertices[node].exits, *exit);
    edges += vertices[node].exits.count;
    vertices[node].component = CHART_NONE;
    vertices[node].is_safe = chart->nodes[node].kind == NODE_OPTIONAL;
  }
  for (size_t i = 0; i < chart->group_count; i++)
    VECTOR_FREE(&groups[i].exits);
  free(groups);
  return node == chart->node_count;
}

ChartVertex *cycles_new(const Chart *chart, const Budget *budget) {
  ChartVertex *vertices = NEW_ARRAY(ChartVertex, chart->node_count);
  if (!add_exits(chart, vertices, budget)) {
    cycles_delete(vertices, chart);
    return NULL;
  }
  Visit *visits = NEW_ARRAY(Visit, chart->node_count);
  for (int node = 0; node < (int)chart->node_count; node++)
    if (!visits[node].order)
      search_from(vertices, visits, node);
  free(visits);
  return vertices;
}

void cycles_delete(ChartVertex *vertices, const Chart *chart) {
  for (size_t i = 0; i < chart->node_count; i++)
    VECTOR_FREE(&vertices[i].exits);
  free(vertices);
}
