#include "base/indices.h"

static int by_value(const void *a, const void *b) {
  size_t left = *(const size_t *)a, right = *(const size_t *)b;
  return (left > right) - (left < right);
}

void indices_sort_distinct(Indices *indices) {
  if (indices->count < 2)
    return;
  qsort(indices->items, indices->count, sizeof *indices->items, by_value);
  size_t kept = 1;
  for (size_t i = 1; i < indices->count; i++)
    if (indices->items[i] != indices->items[kept - 1])
      indices->items[kept++] = indices->items[i];
  indices->count = kept;
}

bool indices_have(const Indices *indices, size_t index) {
  return indices->count && bsearch(&index, indices->items, indices->count, sizeof index, by_value);
}
