// A hash map from 128-bit keys to pointers or indices. A key is a pair of words, or the
// fingerprint of anything longer, so the map owns no keys. A zeroed Map is empty and ready.
//
// The entries lie in a row, and only a table of small slots that leads to them is hashed. So
// growing rebuilds little, and holds up a thread that has been cancelled only briefly.
#pragma once

#include "base/hash.h"

typedef Fingerprint MapKey;

typedef struct MapEntry {
  MapKey key;
  union {
    void *pointer;
    size_t index;
  };
} MapEntry;

typedef struct Map {
  MapEntry *entries;
  size_t count;
  uint32_t *slots; // In the same block as the entries. Zero where free.
  size_t room;     // For entries; a power of two. There are twice as many slots.
} Map;

static inline MapKey key_pair(uint64_t first, uint64_t second) {
  return (MapKey){first, second};
}
static inline MapKey key_pointer(const void *pointer) {
  return (MapKey){(uintptr_t)pointer, 0};
}
static inline MapKey key_string(const char *string) {
  return fingerprint_string((MapKey){0}, string);
}

// NULL if the key is absent.
void *map_get(const Map *map, MapKey key);
void map_put(Map *map, MapKey key, const void *pointer);
bool map_get_index(const Map *map, MapKey key, size_t *index);
void map_put_index(Map *map, MapKey key, size_t index);
bool map_has(const Map *map, MapKey key);
// Uses the map as a set: false if the key was there already.
bool map_add(Map *map, MapKey key);
void map_remove(Map *map, MapKey key);
void map_free(Map *map);
// What it has allocated.
size_t map_bytes(const Map *map);
