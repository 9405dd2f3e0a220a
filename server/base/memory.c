#include "base/memory.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void memory_exhausted(void) {
  fputs("gilt: out of memory\n", stderr);
  _Exit(2);
}

static void *checked(void *block) {
  if (!block)
    memory_exhausted();
  return block;
}

void *memory_zeroed(size_t count, size_t size) {
  return checked(calloc(count ? count : 1, size ? size : 1));
}

void *memory_resize(void *block, size_t count, size_t size) {
  if (size && count > SIZE_MAX / size)
    return checked(NULL);
  size_t bytes = count * size;
  return checked(realloc(block, bytes ? bytes : 1));
}

void *memory_copy(const void *block, size_t count, size_t size) {
  void *copy = memory_resize(NULL, count, size);
  if (count)
    memcpy(copy, block, count * size);
  return copy;
}

char *memory_string(const char *string) {
  return memory_copy(string, strlen(string) + 1, 1);
}
