#include "export/buchi/automaton.h"

size_t automaton_add_state(Automaton *automaton, const char *name, bool accepting) {
  VECTOR_PUSH(&automaton->states, (State){name, accepting});
  return automaton->states.count - 1;
}

void automaton_add_edge(Automaton *automaton, size_t source, Node guard, size_t target) {
  if (!guard_is_possible(&automaton->guards, guard))
    return;
  State *state = &automaton->states.items[source];
  size_t *entry = &automaton->states.items[target].last_entry;
  if (*entry < state->edges.count && state->edges.items[*entry].target == target) {
    Edge *edge = &state->edges.items[*entry];
    edge->guard = bdd_or(&automaton->guards.bdd, edge->guard, guard);
    return;
  }
  *entry = state->edges.count;
  VECTOR_PUSH(&state->edges, (Edge){guard, target});
}

void states_free(States *states) {
  VECTOR_EACH (state, states)
    VECTOR_FREE(&state->edges);
  VECTOR_FREE(states);
}

void automaton_free(Automaton *automaton) {
  states_free(&automaton->states);
  guards_free(&automaton->guards);
}
