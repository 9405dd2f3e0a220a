// What the solver has answered, kept from one analysis to the next. Keys are fingerprints of
// formulas and records are plain bytes, so nothing in it belongs to a Logic or a position in a
// file. Any number of threads may use one cache at a time.
#pragma once

#include "base/hash.h"

typedef struct Cache Cache;

enum { CACHE_DEFAULT_BYTES = 32 << 20 };

// Past about `bytes`, the records that have gone unused for longest are dropped.
Cache *cache_new(size_t bytes);
void cache_delete(Cache *cache);

// Copies the record, and replaces any with the same key.
void cache_put(Cache *cache, Fingerprint key, const void *record, size_t size);
// A copy that the caller frees, or NULL.
void *cache_get(Cache *cache, Fingerprint key, size_t *size);
size_t cache_bytes(Cache *cache);
