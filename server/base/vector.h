// Growable arrays. A zeroed vector is empty and ready; the macros take a pointer to one and may
// evaluate it more than once.
#pragma once

#include "base/memory.h"

#include <stdlib.h>

#define VECTOR(Type)                                                                               \
  struct {                                                                                         \
    Type *items; /* NOLINT(bugprone-macro-parentheses): a type cannot be parenthesised. */         \
    size_t count, capacity;                                                                        \
  }

#define VECTOR_RESERVE(vector, wanted)                                                             \
  ((vector)->items =                                                                               \
       vector_reserve((vector)->items, &(vector)->capacity, (wanted), sizeof *(vector)->items))

// The value is computed first, so computing it may push to the same vector.
#define VECTOR_PUSH(vector, ...)                                                                   \
  do {                                                                                             \
    __typeof__(*(vector)->items) vector_pushed = (__VA_ARGS__);                                    \
    VECTOR_RESERVE((vector), (vector)->count + 1);                                                 \
    (vector)->items[(vector)->count++] = vector_pushed;                                            \
  } while (0)

#define VECTOR_POP(vector) ((vector)->items[--(vector)->count])
#define VECTOR_LAST(vector) ((vector)->items[(vector)->count - 1])

// `item` points to each element in turn. The body must not grow the vector.
#define VECTOR_EACH(item, vector)                                                                  \
  for (__typeof__(*(vector)->items) *(item) = (vector)->items;                                     \
       (item) && (item) < (vector)->items + (vector)->count; (item)++)

#define VECTOR_FREE(vector)                                                                        \
  (free((void *)(vector)->items), (vector)->items = NULL, (vector)->count = (vector)->capacity = 0)

static inline void *vector_reserve(void *items, size_t *capacity, size_t wanted, size_t size) {
  if (wanted <= *capacity)
    return items;
  *capacity = wanted > *capacity * 2 ? wanted + 3 : *capacity * 2;
  return memory_resize(items, *capacity, size);
}
