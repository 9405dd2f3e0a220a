#include "base/map.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

enum { LEAST_ROOM = 8, BYTES_PER_ENTRY = sizeof(MapEntry) + 2 * sizeof(uint32_t) };

static uint64_t hash_of(MapKey key) {
  return hash_scramble(key.low + key.high * 0x9e3779b97f4a7c15U);
}

static uint32_t mask_of(const Map *map) {
  return 2 * map->room - 1;
}

// Under the mask, one more than the entry's index. Above it, bits of the hash, so that a probe
// seldom has to look at an entry that is not the one it seeks.
static uint32_t slot_for(const Map *map, uint64_t hash, size_t index) {
  return ((uint32_t)hash & ~mask_of(map)) | (index + 1);
}

static MapEntry *entry_in(const Map *map, uint32_t slot) {
  return &map->entries[(slot & mask_of(map)) - 1];
}

// The slot that leads to the key, or the free one where it belongs.
static inline uint32_t *probe(const Map *map, MapKey key, uint64_t hash) {
  uint32_t mask = mask_of(map);
  for (uint32_t at = hash & mask;; at = (at + 1) & mask) {
    uint32_t slot = map->slots[at];
    if (!slot ||
        ((slot ^ (uint32_t)hash) <= mask && fingerprint_equal(entry_in(map, slot)->key, key)))
      return &map->slots[at];
  }
}

static MapEntry *find(const Map *map, MapKey key) {
  uint32_t slot = map->count ? *probe(map, key, hash_of(key)) : 0;
  return slot ? entry_in(map, slot) : NULL;
}

static void grow(Map *map) {
  map->room = map->room ? 2 * map->room : LEAST_ROOM;
  map->entries = memory_resize(map->entries, map->room, BYTES_PER_ENTRY);
  map->slots = memset(map->entries + map->room, 0, 2 * map->room * sizeof(uint32_t));
  for (size_t i = 0; i < map->count; i++) {
    uint64_t hash = hash_of(map->entries[i].key);
    *probe(map, map->entries[i].key, hash) = slot_for(map, hash, i);
  }
}

static MapEntry *find_or_insert(Map *map, MapKey key) {
  if (map->count == map->room)
    grow(map);
  uint64_t hash = hash_of(key);
  uint32_t *slot = probe(map, key, hash);
  if (!*slot) {
    *slot = slot_for(map, hash, map->count);
    map->entries[map->count++] = (MapEntry){.key = key};
  }
  return entry_in(map, *slot);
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

// Later slots move back into the hole, so that no probe stops short of them.
static void free_slot(Map *map, uint32_t hole) {
  uint32_t mask = mask_of(map);
  for (uint32_t at = (hole + 1) & mask; map->slots[at]; at = (at + 1) & mask) {
    if (((at - hash_of(entry_in(map, map->slots[at])->key)) & mask) < ((at - hole) & mask))
      continue;
    map->slots[hole] = map->slots[at];
    hole = at;
  }
  map->slots[hole] = 0;
}

void map_remove(Map *map, MapKey key) {
  MapEntry *entry = find(map, key);
  if (!entry)
    return;
  free_slot(map, probe(map, key, hash_of(key)) - map->slots);
  MapEntry last = map->entries[--map->count];
  if (entry == &map->entries[map->count])
    return;
  uint64_t hash = hash_of(last.key);
  *probe(map, last.key, hash) = slot_for(map, hash, entry - map->entries);
  *entry = last;
}

size_t map_bytes(const Map *map) {
  return map->room * BYTES_PER_ENTRY;
}

void map_free(Map *map) {
  free(map->entries);
  *map = (Map){0};
}
