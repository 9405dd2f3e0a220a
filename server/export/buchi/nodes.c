#include "export/buchi/nodes.h"

#include "base/lists.h"
#include "logic/exits.h"

typedef struct Builder {
  Automaton *automaton;
  const Chart *chart;
  size_t *states; // By node.
  Exits exits;
  Map alive;      // By group.
  size_t failure; // 0 until it is needed.
} Builder;

static Node guard(const Builder *builder, const Formula *formula) {
  return guard_of(&builder->automaton->guards, formula);
}

static void add_failure(Builder *builder, size_t source, Node condition) {
  Automaton *automaton = builder->automaton;
  if (!guard_is_possible(&automaton->guards, condition))
    return;
  if (!builder->failure) {
    builder->failure = automaton_add_state(automaton, "fail", true);
    automaton_add_edge(automaton, builder->failure, NODE_TRUE, builder->failure);
  }
  automaton_add_edge(automaton, source, condition, builder->failure);
}

static void add_waiting(Builder *builder, size_t source, int node, Node idle) {
  Automaton *automaton = builder->automaton;
  Bdd *bdd = &automaton->guards.bdd;
  const ChartNode *at = &builder->chart->nodes[node];
  Node may_wait = at->awaits_event ? bdd_not(bdd, guard(builder, builder->chart->named_event))
                  : at->kind == NODE_NEXT ? NODE_FALSE
                                          : NODE_TRUE;
  Node waits = bdd_and(bdd, idle, may_wait);
  automaton_add_edge(automaton, source, waits, builder->states[node]);
  add_failure(builder, source, bdd_and(bdd, idle, bdd_not(bdd, may_wait)));
  if (!at->awaits_event || source != builder->states[node])
    return;
  // Passing through for ever is fine, but waiting for ever is not, so that needs a state of its
  // own.
  size_t stuck = automaton_add_state(automaton, at->name, true);
  automaton_add_edge(automaton, source, waits, stuck);
  automaton_add_edge(automaton, stuck, waits, stuck);
}

// The steps on which the constraints of the group, and of those around it, hold.
static Node alive_in(Builder *builder, int group) {
  size_t alive = NODE_TRUE;
  if (group != CHART_NONE && !map_get_index(&builder->alive, key_pair(group, 0), &alive)) {
    const ChartGroup *own = &builder->chart->groups[group];
    Node constraint = guard(builder, own->constraint);
    alive = bdd_and(&builder->automaton->guards.bdd, constraint, alive_in(builder, own->parent));
    map_put_index(&builder->alive, key_pair(group, 0), alive);
  }
  return (Node)alive;
}

static Node some_label(const Builder *builder, const Indices *exits) {
  Nodes labels = {0};
  VECTOR_PUSH(&labels, NODE_FALSE);
  VECTOR_EACH (index, exits)
    VECTOR_PUSH(&labels, guard(builder, builder->chart->exits[*index].label));
  Node some = bdd_join(&builder->automaton->guards.bdd, bdd_or, labels.items, labels.count);
  VECTOR_FREE(&labels);
  return some;
}

// Gives the state the moves of a thread at the node, in the order of the first to each target.
static void add_moves(Builder *builder, size_t source, int node) {
  Guards *guards = &builder->automaton->guards;
  Bdd *bdd = &guards->bdd;
  const ChartExit *exits = builder->chart->exits;
  Node alive = alive_in(builder, builder->chart->nodes[node].group);
  Indices leaving = exits_leaving(&builder->exits, node);
  Lists by_target = {0};
  VECTOR_EACH (index, &leaving)
    if (guard_is_possible(guards, bdd_and(bdd, alive, guard(builder, exits[*index].label))))
      lists_add(&by_target, key_pair(exits[*index].target, 0), *index);
  VECTOR_EACH (bundle, &by_target.all) {
    Node taken = bdd_and(bdd, alive, some_label(builder, bundle));
    int target = exits[bundle->items[0]].target;
    if (target == CHART_FAIL)
      add_failure(builder, source, taken);
    else
      automaton_add_edge(builder->automaton, source, taken, builder->states[target]);
  }
  add_waiting(builder, source, node,
              bdd_and(bdd, alive, bdd_not(bdd, some_label(builder, &leaving))));
  lists_free(&by_target);
  VECTOR_FREE(&leaving);
}

// Waiting at the initial node can stand for starting later, unless waiting there means something.
static bool needs_starter(const Chart *chart) {
  bool reentered = false;
  for (size_t i = 0; i < chart->exit_count; i++)
    reentered |= chart->exits[i].target == chart->initial;
  return chart->everytime && (reentered || chart->nodes[chart->initial].kind != NODE_OPTIONAL);
}

static void add_node(Builder *builder, int node) {
  const ChartNode *at = &builder->chart->nodes[node];
  builder->states[node] =
      automaton_add_state(builder->automaton, at->name, at->kind == NODE_REQUIRED);
}

// A group gives each of its nodes all its exits, so a short chart can have very many edges.
static bool add_all_moves(Builder *builder, const Budget *budget) {
  size_t edges = 0;
  for (int node = 0; node < (int)builder->chart->node_count; node++) {
    add_moves(builder, builder->states[node], node);
    edges += builder->automaton->states.items[builder->states[node]].edges.count;
    if (edges > MOST_EDGES || budget_is_spent(budget))
      return false;
  }
  return true;
}

bool automaton_of_nodes(Automaton *automaton, const Chart *chart, const Budget *budget) {
  Builder builder = {automaton, chart, NEW_ARRAY(size_t, chart->node_count), exits_new(chart)};
  if (needs_starter(chart))
    automaton_add_state(automaton, "everytime", false);
  add_node(&builder, chart->initial);
  for (int node = 0; node < (int)chart->node_count; node++)
    if (node != chart->initial)
      add_node(&builder, node);
  bool built = add_all_moves(&builder, budget);
  if (needs_starter(chart))
    add_moves(&builder, 0, chart->initial);
  if (chart->everytime)
    automaton_add_edge(automaton, 0, NODE_TRUE, 0);
  free(builder.states);
  exits_free(&builder.exits);
  map_free(&builder.alive);
  return built;
}
