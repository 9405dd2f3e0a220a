#include "check/ask/pool.h"

enum { SHELF_LENGTH = 12, MOST_CANDIDATES = 16, MOST_SHELVES = 64 };
// Older samples seldom serve again, and would make a cancelled analysis slow to free.
enum { MOST_SAMPLES = 1024 };

// A ring.
typedef struct Shelf {
  Sample *samples[SHELF_LENGTH];
  size_t added;
} Shelf;

static MapKey shelf_key(const Sample *near, const Variable *variable) {
  return key_pair((uintptr_t)near, variable->id);
}

void pool_add(Pool *pool, const Sample *near, Sample *sample) {
  if (pool->added == MOST_SAMPLES)
    pool_free(pool);
  pool->added++;
  for (size_t i = 0; i < sample->run->variable_count; i++) {
    const Variable *variable = sample->run->variables[i];
    if (sample->base && !map_has(&sample->changed, key_pointer(variable)))
      continue;
    Shelf *shelf = map_get(&pool->shelves, shelf_key(near, variable));
    if (!shelf) {
      shelf = NEW(Shelf);
      map_put(&pool->shelves, shelf_key(near, variable), shelf);
    }
    Sample **place = &shelf->samples[shelf->added++ % SHELF_LENGTH];
    sample_release(*place);
    *place = sample_retain(sample);
  }
}

static void add_once(Samples *samples, Sample *sample) {
  VECTOR_EACH (other, samples)
    if (*other == sample)
      return;
  VECTOR_PUSH(samples, sample);
}

Samples pool_candidates(const Pool *pool, const Sample *near, const Variables *variables) {
  Samples candidates = {0};
  size_t shelves = variables->count < MOST_SHELVES ? variables->count : MOST_SHELVES;
  for (size_t age = 1; age <= SHELF_LENGTH; age++)
    for (size_t i = 0; i < shelves && candidates.count < MOST_CANDIDATES; i++) {
      const Shelf *shelf = map_get(&pool->shelves, shelf_key(near, variables->items[i]));
      if (shelf && shelf->added >= age)
        add_once(&candidates, shelf->samples[(shelf->added - age) % SHELF_LENGTH]);
    }
  return candidates;
}

void pool_free(Pool *pool) {
  for (size_t i = 0; i < pool->shelves.count; i++) {
    Shelf *shelf = pool->shelves.entries[i].pointer;
    for (size_t place = 0; place < SHELF_LENGTH; place++)
      sample_release(shelf->samples[place]);
    free(shelf);
  }
  map_free(&pool->shelves);
  pool->added = 0;
}
