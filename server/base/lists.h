// Lists of indices, filed under keys. A zeroed Lists is empty and ready.
#pragma once

#include "base/indices.h"
#include "base/map.h"

typedef struct Lists {
  Map position_of_key;
  VECTOR(Indices) all;
} Lists;

// An index that is added twice in a row is listed once.
void lists_add(Lists *lists, MapKey key, size_t index);
// Valid until the next addition. Empty if nothing is filed under the key.
Indices lists_get(const Lists *lists, MapKey key);
void lists_free(Lists *lists);
