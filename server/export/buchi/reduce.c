#include "export/buchi/reduce.h"

#include "base/components.h"

// Simulation compares every two edges, so large or dense automata are only trimmed.
enum { MOST_COMPARED = 400, MOST_EDGES_PER_STATE = 40 };
// Many states for each proposition are a sign that most will merge, which is worth more time.
enum { MOST_COMPARED_IF_CROWDED = 1000, CROWDED = 8 };

#define DROPPED SIZE_MAX
#define NOT_KNOWN UINT32_MAX

// Keeps what state 0 reaches, with `image[s]` in the place of each state s.
static void rebuild(Automaton *automaton, const size_t *image) {
  States old = automaton->states;
  automaton->states = (States){0};
  Indices originals = {0};
  Map renumbered = {0};
  VECTOR_PUSH(&originals, image[0] == DROPPED ? 0 : image[0]);
  map_put_index(&renumbered, key_pair(originals.items[0], 0), 0);
  automaton_add_state(automaton, NULL,
                      old.items[originals.items[0]].accepting && image[0] != DROPPED);
  for (size_t state = 0; state < originals.count; state++) {
    const State *original = &old.items[originals.items[state]];
    VECTOR_EACH (edge, &original->edges) {
      size_t target = originals.count;
      if (image[edge->target] == DROPPED || !guard_is_possible(&automaton->guards, edge->guard))
        continue;
      if (!map_get_index(&renumbered, key_pair(image[edge->target], 0), &target)) {
        map_put_index(&renumbered, key_pair(image[edge->target], 0), target);
        VECTOR_PUSH(&originals, image[edge->target]);
        automaton_add_state(automaton, NULL, old.items[image[edge->target]].accepting);
      }
      automaton_add_edge(automaton, state, edge->guard, target);
    }
  }
  map_free(&renumbered);
  VECTOR_FREE(&originals);
  states_free(&old);
}

static Components components_of(const States *states) {
  Indices *successors = NEW_ARRAY(Indices, states->count);
  for (size_t state = 0; state < states->count; state++)
    VECTOR_EACH (edge, &states->items[state].edges)
      VECTOR_PUSH(&successors[state], edge->target);
  return components_find(successors, states->count);
}

// Drops the states that lead to no accepting cycle. A state on no cycle need not accept.
static void trim(Automaton *automaton) {
  size_t count = automaton->states.count;
  Components components = components_of(&automaton->states);
  bool *is_live = NEW_ARRAY(bool, count); // By component.
  for (size_t i = 0; i < count; i++) {
    State *state = &automaton->states.items[components.nodes[i]];
    size_t own = components.of_node[components.nodes[i]];
    bool is_on_cycle = false;
    VECTOR_EACH (edge, &state->edges) {
      is_on_cycle |= components.of_node[edge->target] == own;
      is_live[own] |= is_live[components.of_node[edge->target]];
    }
    state->accepting &= is_on_cycle;
    is_live[own] |= state->accepting;
  }
  size_t *image = NEW_ARRAY(size_t, count);
  for (size_t state = 0; state < count; state++)
    image[state] = is_live[components.of_node[state]] ? state : DROPPED;
  rebuild(automaton, image);
  free(image);
  free(is_live);
  components_free(&components);
}

typedef struct Simulation {
  Automaton *automaton;
  size_t count;
  bool *fails; // [weaker * count + stronger]: the second cannot match every path of the first.
} Simulation;

static bool simulates(const Simulation *simulation, size_t stronger, size_t weaker) {
  return !simulation->fails[weaker * simulation->count + stronger];
}

// The steps on which the state can go to one that simulates the target, and with `strictly`, that
// the target does not simulate in turn.
static Node matching_steps(const Simulation *simulation, const State *state, size_t target,
                           bool strictly) {
  Node steps = NODE_FALSE;
  VECTOR_EACH (edge, &state->edges)
    if (simulates(simulation, edge->target, target) &&
        !(strictly && simulates(simulation, target, edge->target)))
      steps = bdd_or(&simulation->automaton->guards.bdd, steps, edge->guard);
  return steps;
}

// `matching` remembers the stronger state's matching steps, by target.
static bool keeps_up(const Simulation *simulation, const State *stronger, const State *weaker,
                     Node *matching) {
  if (weaker->accepting && !stronger->accepting)
    return false;
  VECTOR_EACH (edge, &weaker->edges) {
    if (matching[edge->target] == NOT_KNOWN)
      matching[edge->target] = matching_steps(simulation, stronger, edge->target, false);
    if (!guard_implies(&simulation->automaton->guards, edge->guard, matching[edge->target]))
      return false;
  }
  return true;
}

// Returns whether the state was found not to simulate some more. Only then can `matching` be stale.
static bool challenge(Simulation *simulation, size_t stronger, Node *matching) {
  const State *states = simulation->automaton->states.items;
  bool changed = false;
  for (size_t target = 0; target < simulation->count; target++)
    matching[target] = NOT_KNOWN;
  for (size_t weaker = simulation->count; weaker-- > 0;) {
    if (!simulates(simulation, stronger, weaker) ||
        keeps_up(simulation, &states[stronger], &states[weaker], matching))
      continue;
    simulation->fails[weaker * simulation->count + stronger] = changed = true;
  }
  return changed;
}

// States mostly lead to later ones, so going backwards settles a row of them in few rounds.
static bool settle(Simulation *simulation, const Budget *budget) {
  Node *matching = NEW_ARRAY(Node, simulation->count);
  for (bool changed = true; changed;) {
    changed = false;
    for (size_t stronger = simulation->count; stronger-- > 0 && !budget_is_spent(budget);)
      changed |= challenge(simulation, stronger, matching);
  }
  free(matching);
  return !budget_is_spent(budget);
}

static void apply(const Simulation *simulation) {
  Automaton *automaton = simulation->automaton;
  Bdd *bdd = &automaton->guards.bdd;
  size_t *image = NEW_ARRAY(size_t, simulation->count);
  for (size_t i = 0; i < simulation->count; i++) {
    while (!simulates(simulation, image[i], i) || !simulates(simulation, i, image[i]))
      image[i]++;
    State *state = &automaton->states.items[i];
    VECTOR_EACH (edge, &state->edges)
      edge->guard = bdd_and(bdd, edge->guard,
                            bdd_not(bdd, matching_steps(simulation, state, edge->target, true)));
  }
  rebuild(automaton, image);
  free(image);
}

static bool can_be_compared(const Automaton *automaton) {
  size_t edges = 0;
  VECTOR_EACH (state, &automaton->states)
    edges += state->edges.count;
  size_t states = automaton->states.count;
  bool is_crowded = states > CROWDED * automaton->guards.propositions.count;
  return states <= (is_crowded ? MOST_COMPARED_IF_CROWDED : MOST_COMPARED) &&
         edges <= MOST_EDGES_PER_STATE * states;
}

void automaton_reduce(Automaton *automaton, const Budget *budget) {
  trim(automaton);
  for (size_t count = SIZE_MAX; automaton->states.count < count && can_be_compared(automaton);) {
    count = automaton->states.count;
    Simulation simulation = {automaton, count, NEW_ARRAY(bool, count *count)};
    if (settle(&simulation, budget) && !automaton->guards.bdd.full)
      apply(&simulation);
    free(simulation.fails);
    trim(automaton);
  }
}
