// The deadlines of a family are neighbours in the order of tests, earliest first. So a branch can
// use what its test implies, and of many overlapping deadlines only the one that matters is kept.
// Other timed tests come last, by origin, which keeps together those that one trigger raised.
#include "monitor/bdd.h"

#include "base/map.h"

enum { FEWEST_SLOTS = 16, MOST_BRANCHES = 1 << 21, POLL_INTERVAL = 1 << 10 };

struct Computed {
  Node condition, then, otherwise, result;
};

void bdd_free(Bdd *bdd) {
  VECTOR_FREE(&bdd->branches);
  free(bdd->slots);
  free(bdd->computed);
  *bdd = (Bdd){0};
}

static bool same_test(Test a, Test b) {
  return a.family == b.family && a.origin == b.origin;
}

static bool comes_before(Test a, Test b) {
  if ((a.kind == TEST_TIMED) != (b.kind == TEST_TIMED))
    return b.kind == TEST_TIMED;
  bool by_origin = a.family == b.family || (a.kind == TEST_TIMED && a.origin != b.origin);
  return by_origin ? a.origin < b.origin : a.family < b.family;
}

static size_t hash_of(uint64_t first, uint64_t second, uint64_t third) {
  return hash_scramble((first * 0x9e3779b97f4a7c15U + second) * 0xd1b54a32d192ed03U + third);
}

static Node *slot_of(const Bdd *bdd, const Branch *wanted) {
  Test test = wanted->test;
  size_t index = hash_of((uint64_t)test.origin ^ (uint64_t)(test.origin >> 64), test.family,
                         (uint64_t)wanted->high << 32 | wanted->low);
  for (;; index++) {
    Node *slot = &bdd->slots[index & (bdd->capacity - 1)];
    if (!*slot)
      return slot;
    const Branch *branch = &bdd->branches.items[*slot - 2];
    if (branch->high == wanted->high && branch->low == wanted->low && same_test(branch->test, test))
      return slot;
  }
}

static void grow(Bdd *bdd) {
  free(bdd->slots);
  free(bdd->computed);
  bdd->capacity = bdd->capacity ? bdd->capacity * 2 : FEWEST_SLOTS;
  bdd->slots = NEW_ARRAY(Node, bdd->capacity);
  bdd->computed = NEW_ARRAY(struct Computed, bdd->capacity);
  for (size_t i = 0; i < bdd->branches.count; i++)
    *slot_of(bdd, &bdd->branches.items[i]) = (Node)i + 2;
}

// The node where the test, which no test of the node precedes, has the value.
static Node cofactor(const Bdd *bdd, Node node, Test test, bool value) {
  if (node_is_constant(node))
    return node;
  const Branch *branch = &bdd->branches.items[node - 2];
  if (same_test(branch->test, test))
    return value ? branch->high : branch->low;
  bool implied = value && test.kind == TEST_DEADLINE && branch->test.family == test.family;
  return implied ? branch->high : node;
}

static Node make(Bdd *bdd, Test test, Node high, Node low) {
  if (cofactor(bdd, low, test, true) == high)
    return low;
  bdd->full |= bdd->branches.count >= MOST_BRANCHES;
  if (bdd->full)
    return NODE_FALSE;
  if (bdd->branches.count * 2 >= bdd->capacity)
    grow(bdd);
  Branch branch = {test, high, low};
  Node *slot = slot_of(bdd, &branch);
  if (!*slot) {
    VECTOR_PUSH(&bdd->branches, branch);
    *slot = (Node)bdd->branches.count + 1;
  }
  return *slot;
}

Node bdd_test(Bdd *bdd, Test test) {
  return make(bdd, test, NODE_TRUE, NODE_FALSE);
}

static Test earlier_test(const Bdd *bdd, Test test, Node node) {
  if (node_is_constant(node))
    return test;
  Test own = bdd_branch(bdd, node).test;
  return comes_before(own, test) ? own : test;
}

static struct Computed *cached(const Bdd *bdd, Node condition, Node then, Node otherwise) {
  return &bdd->computed[hash_of(condition, then, otherwise) & (bdd->capacity - 1)];
}

bool bdd_poll(Bdd *bdd) {
  if (bdd->budget && ++bdd->steps % POLL_INTERVAL == 0)
    bdd->full |= budget_is_spent(bdd->budget);
  return bdd->full;
}

Node bdd_choose(Bdd *bdd, Node condition, Node then, Node otherwise) {
  if (node_is_constant(condition) || then == otherwise || bdd->full)
    return condition == NODE_FALSE ? otherwise : then;
  if (then == NODE_TRUE && otherwise == NODE_FALSE)
    return condition;
  const struct Computed *known = cached(bdd, condition, then, otherwise);
  if (known->condition == condition && known->then == then && known->otherwise == otherwise)
    return known->result;
  bdd_poll(bdd);

  Test test = bdd_branch(bdd, condition).test;
  test = earlier_test(bdd, earlier_test(bdd, test, then), otherwise);
  Node sides[2];
  for (int value = 0; value < 2; value++)
    sides[value] =
        bdd_choose(bdd, cofactor(bdd, condition, test, value), cofactor(bdd, then, test, value),
                   cofactor(bdd, otherwise, test, value));
  Node result = make(bdd, test, sides[true], sides[false]);
  *cached(bdd, condition, then, otherwise) = (struct Computed){condition, then, otherwise, result};
  return result;
}

Node bdd_join(Bdd *bdd, Join *join, const Node *nodes, size_t count) {
  if (count == 1)
    return nodes[0];
  Node left = bdd_join(bdd, join, nodes, count / 2);
  return join(bdd, left, bdd_join(bdd, join, nodes + count / 2, count - count / 2));
}

typedef struct Substitution {
  Bdd *source, *target;
  Substitute *substitute;
  void *context;
  uint64_t visit;
} Substitution;

static Node image_of(const Substitution *job, Node node) {
  if (node_is_constant(node) || job->target->full)
    return node == NODE_TRUE;
  Branch branch = bdd_branch(job->source, node);
  if (branch.visit == job->visit)
    return branch.image;
  Node condition = job->substitute(job->context, branch.test);
  Node high = condition == NODE_FALSE ? NODE_FALSE : image_of(job, branch.high);
  Node low = condition == NODE_TRUE ? NODE_FALSE : image_of(job, branch.low);
  Node image = bdd_choose(job->target, condition, high, low);
  job->source->branches.items[node - 2].image = image;
  job->source->branches.items[node - 2].visit = job->visit;
  return image;
}

Node bdd_substitute(Bdd *source, Node node, Bdd *target, Substitute *substitute, void *context) {
  return image_of(&(Substitution){source, target, substitute, context, ++source->visits}, node);
}

static void list_tests(Bdd *bdd, Node node, Map *listed, Tests *tests) {
  if (node_is_constant(node) || bdd_branch(bdd, node).visit == bdd->visits)
    return;
  bdd->branches.items[node - 2].visit = bdd->visits;
  Branch branch = bdd_branch(bdd, node);
  if (map_add(listed, fingerprint_word(fingerprint_ticks((MapKey){0}, branch.test.origin),
                                       branch.test.family)))
    VECTOR_PUSH(tests, branch.test);
  list_tests(bdd, branch.high, listed, tests);
  list_tests(bdd, branch.low, listed, tests);
}

void bdd_list_tests(Bdd *bdd, Node node, Tests *tests) {
  Map listed = {0};
  bdd->visits++;
  list_tests(bdd, node, &listed, tests);
  map_free(&listed);
}
