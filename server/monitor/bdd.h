// Binary decision diagrams. What a formula still asks of the rest of a log is a Boolean function of
// simpler questions, the tests; a diagram gives equal functions the same node, which keeps a
// monitor's state from growing with the log.
#pragma once

#include "base/budget.h"
#include "base/hash.h"
#include "base/vector.h"
#include "monitor/ticks.h"

typedef uint32_t Node;
typedef VECTOR(Node) Nodes;
enum { NODE_FALSE, NODE_TRUE };

typedef enum TestKind {
  TEST_PLAIN,    // It has no origin.
  TEST_DEADLINE, // It implies every test of its family with a later origin.
  TEST_TIMED,
} TestKind;

typedef struct Test {
  Ticks origin;    // The time from which its bounds count, or another rank in its family.
  uint32_t family; // What it asks, numbered by the diagram's user. One family has one kind.
  TestKind kind;
} Test;

typedef struct Branch {
  Test test;
  Node high, low; // If the test holds, and if not.
  Node image;     // Under the substitution numbered `visit`.
  uint64_t visit;
} Branch;

// A zeroed Bdd is empty and ready.
typedef struct Bdd {
  VECTOR(Branch) branches;   // Node n is branch n - 2.
  Node *slots;               // A hash table of the nodes.
  struct Computed *computed; // A cache for bdd_choose, as long as `slots`.
  size_t capacity;
  uint64_t visits, steps;
  const Budget *budget; // May be NULL.
  bool full; // It grew too large, or the budget is spent. Results are arbitrary from then on.
} Bdd;

void bdd_free(Bdd *bdd);
// For each step of a walk over a diagram. Returns `full`.
bool bdd_poll(Bdd *bdd);

Node bdd_test(Bdd *bdd, Test test);
Node bdd_choose(Bdd *bdd, Node condition, Node then, Node otherwise);

// Joins one or more nodes with an associative operator. It goes by halves, as adding one at a time
// can rebuild the whole result for each.
typedef Node Join(Bdd *bdd, Node left, Node right);
Node bdd_join(Bdd *bdd, Join *join, const Node *nodes, size_t count);

// Puts a diagram in place of each test of `node`, a node of `source`. The result is a node of
// `target`, which may be the same diagram.
typedef Node Substitute(void *context, Test test);
Node bdd_substitute(Bdd *source, Node node, Bdd *target, Substitute *substitute, void *context);

typedef VECTOR(Test) Tests;

// Adds the tests on which the node depends, each once.
void bdd_list_tests(Bdd *bdd, Node node, Tests *tests);

static inline bool node_is_constant(Node node) {
  return node <= NODE_TRUE;
}
static inline Branch bdd_branch(const Bdd *bdd, Node node) {
  return bdd->branches.items[node - 2];
}
static inline Node bdd_not(Bdd *bdd, Node node) {
  return bdd_choose(bdd, node, NODE_FALSE, NODE_TRUE);
}
static inline Node bdd_and(Bdd *bdd, Node left, Node right) {
  return bdd_choose(bdd, left, right, NODE_FALSE);
}
static inline Node bdd_or(Bdd *bdd, Node left, Node right) {
  return bdd_choose(bdd, left, NODE_TRUE, right);
}
static inline Node bdd_iff(Bdd *bdd, Node left, Node right) {
  return bdd_choose(bdd, left, right, bdd_not(bdd, right));
}
static inline Fingerprint fingerprint_ticks(Fingerprint seed, Ticks ticks) {
  return fingerprint_word(fingerprint_word(seed, (uint64_t)ticks), (uint64_t)(ticks >> 64));
}
