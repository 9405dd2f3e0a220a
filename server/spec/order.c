// Tarjan's algorithm, with its own stack: a chain of definitions can be as long as a file.
#include "spec/order.h"

typedef struct Vertex {
  size_t next_edge, visit, lowest; // Visits count from 1.
} Vertex;

typedef struct Sorter {
  const Edges *edges;
  Vertex *vertices;
  VECTOR(size_t) path, open;
  size_t visits, placed;
  Order order;
} Sorter;

static void enter(Sorter *sorter, size_t index) {
  sorter->vertices[index].visit = sorter->vertices[index].lowest = ++sorter->visits;
  VECTOR_PUSH(&sorter->path, index);
  VECTOR_PUSH(&sorter->open, index);
}

static void place_component(Sorter *sorter, size_t root) {
  for (bool done = false; !done;) {
    size_t member = VECTOR_POP(&sorter->open);
    sorter->order.component[member] = root + 1;
    sorter->order.sequence[sorter->placed++] = member;
    done = member == root;
  }
}

static void step(Sorter *sorter) {
  size_t index = VECTOR_LAST(&sorter->path);
  Vertex *vertex = &sorter->vertices[index];
  const Edges *edges = sorter->edges;
  if (vertex->next_edge == edges->count || edges->items[vertex->next_edge].from != index) {
    sorter->path.count--;
    if (vertex->lowest == vertex->visit)
      place_component(sorter, index);
    return;
  }
  // An edge to a new vertex is looked at again on the way back.
  size_t to = edges->items[vertex->next_edge].to;
  if (!sorter->vertices[to].visit) {
    enter(sorter, to);
    return;
  }
  if (!sorter->order.component[to] && sorter->vertices[to].lowest < vertex->lowest)
    vertex->lowest = sorter->vertices[to].lowest;
  vertex->next_edge++;
}

Order order_new(size_t vertex_count, const Edges *edges) {
  Sorter sorter = {edges, NEW_ARRAY(Vertex, vertex_count)};
  sorter.order = (Order){NEW_ARRAY(size_t, vertex_count), NEW_ARRAY(size_t, vertex_count)};
  for (size_t i = edges->count; i-- > 0;)
    sorter.vertices[edges->items[i].from].next_edge = i;
  for (size_t i = 0; i < vertex_count; i++) {
    if (!sorter.vertices[i].visit)
      enter(&sorter, i);
    while (sorter.path.count)
      step(&sorter);
  }
  free(sorter.vertices);
  VECTOR_FREE(&sorter.path);
  VECTOR_FREE(&sorter.open);
  return sorter.order;
}

void order_delete(Order *order) {
  free(order->sequence);
  free(order->component);
}
