// Orders things by what they depend on, and finds those that depend on themselves.
#pragma once

#include "base/vector.h"

#include <stdbool.h>

typedef struct Edge {
  size_t from, to;
} Edge;

typedef VECTOR(Edge) Edges;

typedef struct Order {
  size_t *sequence;  // Every vertex, after those it has an edge to wherever no cycle forbids that.
  size_t *component; // For each vertex. An edge is on a cycle if both its ends have the same.
} Order;

// The edges are grouped by `from`, in rising order.
Order order_new(size_t vertex_count, const Edges *edges);
void order_delete(Order *order);

static inline bool order_is_on_cycle(const Order *order, Edge edge) {
  return order->component[edge.from] == order->component[edge.to];
}
