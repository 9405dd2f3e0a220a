// The strongly connected components of a graph: the sets of nodes that can all reach each other.
#pragma once

#include "base/indices.h"

typedef struct Components {
  size_t *of_node; // Numbered from 0, each after all that it leads to.
  size_t *nodes;   // In order of their components.
} Components;

// Takes the array, which has the successors of each node.
Components components_find(Indices *successors, size_t count);
void components_free(Components *components);
