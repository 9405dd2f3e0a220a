// Tarjan's search, with its own stack.
#include "base/components.h"

#include <stdint.h>

typedef struct Visit {
  size_t order, lowest; // From 1; 0 until the node is reached, and SIZE_MAX once it is closed.
  size_t tried;         // Of its successors.
} Visit;

typedef struct Finder {
  const Indices *successors;
  Visit *visits;
  Indices path, open;
  size_t reached, closed, component_count;
  Components found;
} Finder;

static void reach(Finder *finder, size_t node) {
  finder->reached++;
  finder->visits[node] = (Visit){finder->reached, finder->reached};
  VECTOR_PUSH(&finder->path, node);
  VECTOR_PUSH(&finder->open, node);
}

static void close_component(Finder *finder, size_t root) {
  for (size_t node = SIZE_MAX; node != root;) {
    node = VECTOR_POP(&finder->open);
    finder->visits[node].lowest = SIZE_MAX;
    finder->found.of_node[node] = finder->component_count;
    finder->found.nodes[finder->closed++] = node;
  }
  finder->component_count++;
}

static void step(Finder *finder) {
  size_t node = VECTOR_LAST(&finder->path);
  Visit *visit = &finder->visits[node];
  if (visit->tried == finder->successors[node].count) {
    finder->path.count--;
    if (visit->lowest == visit->order)
      close_component(finder, node);
    return;
  }
  size_t target = finder->successors[node].items[visit->tried];
  if (!finder->visits[target].order) {
    reach(finder, target);
    return;
  }
  if (finder->visits[target].lowest < visit->lowest)
    visit->lowest = finder->visits[target].lowest;
  visit->tried++;
}

Components components_find(Indices *successors, size_t count) {
  Finder finder = {successors, NEW_ARRAY(Visit, count),
                   .found = {NEW_ARRAY(size_t, count), NEW_ARRAY(size_t, count)}};
  for (size_t node = 0; node < count; node++) {
    if (!finder.visits[node].order)
      reach(&finder, node);
    while (finder.path.count)
      step(&finder);
  }
  for (size_t node = 0; node < count; node++)
    VECTOR_FREE(&successors[node]);
  free(successors);
  VECTOR_FREE(&finder.path);
  VECTOR_FREE(&finder.open);
  free(finder.visits);
  return finder.found;
}

void components_free(Components *components) {
  free(components->of_node);
  free(components->nodes);
}
