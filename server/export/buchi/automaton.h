// A Büchi automaton: it accepts the runs on which some path from state 0 is at accepting states
// infinitely often. A zeroed one has no states yet.
#pragma once

#include "export/guards.h"

enum { MOST_STATES = 20000, MOST_EDGES = 1 << 22 };

typedef struct Edge {
  Node guard;
  size_t target;
} Edge;

typedef struct State {
  const char *name; // Of a chart's node, or NULL. It lives as long as the Logic.
  bool accepting;
  VECTOR(Edge) edges; // At most one for each target.
  size_t last_entry;  // The position of the newest edge to it, among the edges of its source.
} State;

typedef VECTOR(State) States;

typedef struct Automaton {
  Guards guards;
  States states;
  bool counts_steps; // It may tell a step from two equal ones.
} Automaton;

size_t automaton_add_state(Automaton *automaton, const char *name, bool accepting);
// Does nothing if no step satisfies the guard. Two edges between the same states become one, unless
// an edge from elsewhere to that target is added in between.
void automaton_add_edge(Automaton *automaton, size_t source, Node guard, size_t target);
void states_free(States *states);
void automaton_free(Automaton *automaton);
