#include "export/buchi/ways.h"

// Each joined way stands where the last of its parts stood.
static void join_equal(Ways *ways, Bdd *bdd) {
  Lists equal = {0};
  for (size_t i = 0; i < ways->count; i++)
    lists_add(&equal, key_pair(ways->items[i].promised, ways->items[i].postponed), i);
  Nodes parts = {0};
  VECTOR_EACH (list, &equal.all) {
    parts.count = 0;
    VECTOR_EACH (index, list) {
      VECTOR_PUSH(&parts, ways->items[*index].guard);
      ways->items[*index].guard = NODE_FALSE;
    }
    ways->items[VECTOR_LAST(list)].guard = bdd_join(bdd, bdd_or, parts.items, parts.count);
  }
  VECTOR_FREE(&parts);
  lists_free(&equal);
}

// The positions of the open ways. One that asks less than another comes before it.
static Indices by_size(const Ways *ways, const Sets *sets) {
  Indices order = {0};
  for (size_t i = 0; i < ways->count; i++) {
    const Way *way = &ways->items[i];
    if (way->guard == NODE_FALSE)
      continue;
    size_t size = 0;
    for (Node set = way->promised; !node_is_constant(set); set = set_rest(sets, set))
      size++;
    for (Node set = way->postponed; !node_is_constant(set); set = set_rest(sets, set))
      size++;
    VECTOR_PUSH(&order, size * ways->count + i);
  }
  indices_sort_distinct(&order);
  VECTOR_EACH (entry, &order)
    *entry %= ways->count;
  return order;
}

// A way that stays is filed under one of its promises. So those that ask less than another way are
// found under that one's promises, without comparing every two.
typedef struct Sieve {
  Ways *ways;
  Guards *guards;
  const Sets *sets;
  Lists filed;
  uint64_t *digests; // By way: a bit for each promise, which rules out most subsets at once.
  Nodes covers;      // The guards of those that ask less than the present way.
} Sieve;

static const MapKey NO_PROMISE = {0, 1};

// Returns how many are filed under the key.
static size_t find_covers(Sieve *sieve, size_t own, MapKey key) {
  const Way *way = &sieve->ways->items[own];
  Indices filed = lists_get(&sieve->filed, key);
  VECTOR_EACH (index, &filed) {
    const Way *other = &sieve->ways->items[*index];
    if (!(sieve->digests[*index] & ~sieve->digests[own]) &&
        set_is_within(sieve->sets, other->postponed, way->postponed) &&
        set_is_within(sieve->sets, other->promised, way->promised))
      VECTOR_PUSH(&sieve->covers, other->guard);
  }
  return filed.count;
}

// Returns whether the way stays.
static bool sift(Sieve *sieve, size_t index) {
  Way *way = &sieve->ways->items[index];
  Bdd *bdd = &sieve->guards->bdd;
  sieve->covers.count = 0;
  VECTOR_PUSH(&sieve->covers, NODE_FALSE);
  for (Node set = way->promised; !node_is_constant(set); set = set_rest(sieve->sets, set))
    sieve->digests[index] |= UINT64_C(1) << set_first(sieve->sets, set) % 64;
  find_covers(sieve, index, NO_PROMISE);
  MapKey rarest = NO_PROMISE;
  size_t fewest = SIZE_MAX;
  for (Node set = way->promised; !node_is_constant(set); set = set_rest(sieve->sets, set)) {
    MapKey key = key_pair(set_first(sieve->sets, set), 0);
    size_t count = find_covers(sieve, index, key);
    rarest = count < fewest ? key : rarest;
    fewest = count < fewest ? count : fewest;
  }
  Node covered = bdd_join(bdd, bdd_or, sieve->covers.items, sieve->covers.count);
  way->guard = bdd_choose(bdd, covered, NODE_FALSE, way->guard);
  if (!guard_is_possible(sieve->guards, way->guard)) {
    way->guard = NODE_FALSE;
    return false;
  }
  lists_add(&sieve->filed, rarest, index);
  return true;
}

bool ways_simplify(Ways *ways, Guards *guards, const Sets *sets, size_t most) {
  join_equal(ways, &guards->bdd);
  Sieve sieve = {ways, guards, sets, .digests = NEW_ARRAY(uint64_t, ways->count)};
  Indices order = by_size(ways, sets);
  size_t staying = 0, kept = 0;
  for (size_t i = 0; i < order.count && staying <= most && !bdd_poll(&guards->bdd); i++)
    staying += sift(&sieve, order.items[i]);
  VECTOR_EACH (way, ways)
    if (way->guard != NODE_FALSE)
      ways->items[kept++] = *way;
  ways->count = kept;
  free(sieve.digests);
  VECTOR_FREE(&order);
  VECTOR_FREE(&sieve.covers);
  lists_free(&sieve.filed);
  return staying <= most;
}
