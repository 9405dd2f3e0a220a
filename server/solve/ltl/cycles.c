#include "solve/ltl/cycles.h"

#include "base/components.h"
#include "base/limits.h"

static void find_shape(const Chart *chart, ChartVertex *vertices, int node) {
  ChartVertex *vertex = &vertices[node];
  const ChartNode *at = &chart->nodes[node];
  if (vertex->is_safe)
    return;
  Fingerprint shape = fingerprint_word((Fingerprint){0}, at->kind);
  shape = fingerprint_word(shape, at->awaits_event ? chart->named_event->id + 1 : 0);
  for (int group = at->group; group != CHART_NONE; group = chart->groups[group].parent)
    shape = fingerprint_word(shape, chart->groups[group].constraint->id);
  shape = fingerprint_word(shape, UINT64_MAX);
  VECTOR_EACH (exit, &vertex->exits) {
    bool fails = (*exit)->target == CHART_FAIL;
    shape = fingerprint_word(fingerprint_word(shape, (*exit)->label->id), fails);
    if (fails)
      continue;
    shape = fingerprint_join(shape, vertices[(*exit)->target].shape);
    vertex->meets_cycle |=
        cycles_can_return(vertices, node, *exit) || vertices[(*exit)->target].meets_cycle;
  }
  vertex->shape = shape;
}

// All that the nodes' exits lead to outside their component has been described before.
static void describe(const Chart *chart, ChartVertex *vertices, const size_t *nodes, size_t count) {
  bool is_safe = true;
  for (size_t i = 0; i < count; i++) {
    is_safe &= vertices[nodes[i]].is_safe;
    VECTOR_EACH (exit, &vertices[nodes[i]].exits)
      is_safe &= (*exit)->target != CHART_FAIL && vertices[(*exit)->target].is_safe;
  }
  for (size_t i = 0; i < count; i++) {
    vertices[nodes[i]].is_safe = is_safe;
    find_shape(chart, vertices, (int)nodes[i]);
  }
}

static Components components_of(const Chart *chart, const ChartVertex *vertices) {
  Indices *successors = NEW_ARRAY(Indices, chart->node_count);
  for (size_t node = 0; node < chart->node_count; node++)
    VECTOR_EACH (exit, &vertices[node].exits)
      if ((*exit)->target != CHART_FAIL)
        VECTOR_PUSH(&successors[node], (size_t)(*exit)->target);
  return components_find(successors, chart->node_count);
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
  Components components = components_of(chart, vertices);
  for (size_t node = 0; node < chart->node_count; node++)
    vertices[node].component = (int)components.of_node[node];
  const size_t *nodes = components.nodes;
  for (size_t first = 0, end = 0; first < chart->node_count; first = end) {
    while (end < chart->node_count &&
           components.of_node[nodes[end]] == components.of_node[nodes[first]])
      end++;
    describe(chart, vertices, nodes + first, end - first);
  }
  components_free(&components);
  return vertices;
}

void cycles_delete(ChartVertex *vertices, const Chart *chart) {
  for (size_t i = 0; i < chart->node_count; i++)
    VECTOR_FREE(&vertices[i].exits);
  free(vertices);
}
