#include "base/lists.h"

void lists_add(Lists *lists, MapKey key, size_t index) {
  size_t position = lists->all.count;
  if (!map_get_index(&lists->position_of_key, key, &position)) {
    map_put_index(&lists->position_of_key, key, position);
    VECTOR_PUSH(&lists->all, (Indices){0});
  }
  Indices *list = &lists->all.items[position];
  if (!list->count || VECTOR_LAST(list) != index)
    VECTOR_PUSH(list, index);
}

Indices lists_get(const Lists *lists, MapKey key) {
  size_t position = 0;
  return map_get_index(&lists->position_of_key, key, &position) ? lists->all.items[position]
                                                                : (Indices){0};
}

void lists_free(Lists *lists) {
  VECTOR_EACH (list, &lists->all)
    VECTOR_FREE(list);
  VECTOR_FREE(&lists->all);
  map_free(&lists->position_of_key);
}
