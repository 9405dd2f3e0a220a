// Two generations: a record that is used moves to the young one, and when that is full the old one
// is dropped whole.
#include "check/cache.h"

#include "base/map.h"
#include "base/memory.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>

typedef struct Record {
  size_t size;
  char bytes[];
} Record;

typedef struct Generation {
  Map records;
  size_t bytes;
} Generation;

struct Cache {
  pthread_mutex_t lock;
  Generation young, old;
  size_t limit;
};

// With the record's share of a map that is half full, and of the allocator's bookkeeping.
static size_t cost(const Record *record) {
  return sizeof *record + record->size + 3 * sizeof(MapEntry);
}

static void generation_free(Generation *generation) {
  for (size_t i = 0; i < generation->records.count; i++)
    free(generation->records.entries[i].pointer);
  map_free(&generation->records);
  *generation = (Generation){0};
}

static Record *take(Generation *generation, Fingerprint key) {
  Record *record = map_get(&generation->records, key);
  if (record) {
    map_remove(&generation->records, key);
    generation->bytes -= cost(record);
  }
  return record;
}

static void add_young(Cache *cache, Fingerprint key, Record *record) {
  if (cache->young.bytes + cost(record) > cache->limit / 2) {
    generation_free(&cache->old);
    cache->old = cache->young;
    cache->young = (Generation){0};
  }
  map_put(&cache->young.records, key, record);
  cache->young.bytes += cost(record);
}

Cache *cache_new(size_t bytes) {
  Cache *cache = NEW(Cache);
  pthread_mutex_init(&cache->lock, NULL);
  cache->limit = bytes;
  return cache;
}

void cache_delete(Cache *cache) {
  if (!cache)
    return;
  generation_free(&cache->young);
  generation_free(&cache->old);
  pthread_mutex_destroy(&cache->lock);
  free(cache);
}

void cache_put(Cache *cache, Fingerprint key, const void *record, size_t size) {
  Record *copy = memory_zeroed(1, sizeof *copy + size);
  copy->size = size;
  if (size)
    memcpy(copy->bytes, record, size);
  pthread_mutex_lock(&cache->lock);
  free(take(&cache->young, key));
  free(take(&cache->old, key));
  if (cost(copy) <= cache->limit / 2)
    add_young(cache, key, copy);
  else
    free(copy);
  pthread_mutex_unlock(&cache->lock);
}

void *cache_get(Cache *cache, Fingerprint key, size_t *size) {
  pthread_mutex_lock(&cache->lock);
  Record *record = map_get(&cache->young.records, key);
  if (!record && (record = take(&cache->old, key)))
    add_young(cache, key, record);
  *size = record ? record->size : 0;
  void *copy = record ? memory_copy(record->bytes, record->size, 1) : NULL;
  pthread_mutex_unlock(&cache->lock);
  return copy;
}

size_t cache_bytes(Cache *cache) {
  pthread_mutex_lock(&cache->lock);
  size_t bytes = cache->young.bytes + cache->old.bytes;
  pthread_mutex_unlock(&cache->lock);
  return bytes;
}
