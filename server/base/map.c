#include "base/map.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

static size_t home_of(const Map *map, MapKey key) {
  return hash_scramble(key.low + key.high * 0x9e3779b97f4a7c15U) & (map->capacity - 1);
}

// The entry that holds the key, or the free one where it belongs.
static MapEntry *probe(const Map *map, MapKey key) {
  size_t at = home_of(map, key);
  while (map->entries[at].used && !fingerprint_equal(map->entries[at].key, key))
    at = (at + 1) & (map->capacity - 1);
  return &map->entries[at];
}

static MapEntry *find(const Map *map, MapKey key) {
  if (!map->count)
    return NULL;
  MapEntry *entry = probe(map, key);
  return entry->used ? entry : NULL;
}

static void grow(Map *map) {
  Map old = *map;
  map->capacity = old.capacity ? old.capacity * 2 : 16;
  // Fresh pages that are read before they are written fault twice, so it does not use calloc.
  map->entries = memory_resize(NULL, map->capacity, sizeof *map->entries);
  memset(map->entries, 0, map->capacity * sizeof *map->entries);
  for (size_t i = 0; i < old.capacity; i++)
    if (old.entries[i].used)
      *probe(map, old.entries[i].key) = old.entries[i];
  free(old.entries);
}

static MapEntry *find_or_insert(Map *map, MapKey key) {
  if (map->count * 3 >= map->capacity * 2)
    grow(map);
  MapEntry *entry = probe(map, key);
  if (!entry->used) {
    *entry = (MapEntry){.key = key, .used = true};
    map->count++;
  }
  return entry;
}

void *map_get(const Map *map, MapKey key) {
  const MapEntry *entry = find(map, key);
  return entry ? entry->pointer : NULL;
}

void map_put(Map *map, MapKey key, const void *pointer) {
  find_or_insert(map, key)->pointer = (void *)pointer;
}

bool map_get_index(const Map *map, MapKey key, size_t *index) {
  const MapEntry *entry = find(map, key);
  if (entry)
    *index = entry->index;
  return entry != NULL;
}

void map_put_index(Map *map, MapKey key, size_t index) {
  find_or_insert(map, key)->index = index;
}

bool map_has(const Map *map, MapKey key) {
  return find(map, key) != NULL;
}

bool map_add(Map *map, MapKey key) {
  size_t before = map->count;
  find_or_insert(map, key);
  return map->count > before;
}

void map_remove(Map *map, MapKey key) {
  MapEntry *entry = find(map, key);
  if (!entry)
    return;
  // Later entries move back into the hole, so that no probe stops short of them.
  size_t mask = map->capacity - 1, hole = (size_t)(entry - map->entries);
  for (size_t at = (hole + 1) & mask; map->entries[at].used; at = (at + 1) & mask) {
    if (((at - home_of(map, map->entries[at].key)) & mask) < ((at - hole) & mask))
      continue;
    map->entries[hole] = map->entries[at];
    hole = at;
  }
  map->entries[hole].used = false;
  map->count--;
}

void map_free(Map *map) {
  free(map->entries);
  *map = (Map){0};
}
