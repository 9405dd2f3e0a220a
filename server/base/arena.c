#include "base/arena.h"

#include "base/memory.h"
#include "base/text.h"

#include <assert.h>
#include <stdalign.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum { SMALLEST_BLOCK = 1 << 10, LARGEST_BLOCK = 1 << 20 };

typedef struct ArenaBlock {
  struct ArenaBlock *previous;
  max_align_t bytes[];
} ArenaBlock;

static void add_block(Arena *arena, size_t needed) {
  size_t size = arena->reserved + SMALLEST_BLOCK;
  if (size > LARGEST_BLOCK)
    size = LARGEST_BLOCK;
  if (size < needed)
    size = needed;
  ArenaBlock *block = memory_zeroed(1, sizeof(ArenaBlock) + size);
  block->previous = arena->blocks;
  arena->blocks = block;
  arena->next = (char *)block->bytes;
  arena->end = arena->next + size;
  arena->reserved += size;
}

void *arena_alloc(Arena *arena, size_t count, size_t size) {
  assert(size == 0 || count < SIZE_MAX / 2 / size);
  size_t unit = alignof(max_align_t);
  size_t needed = (count * size + unit - 1) / unit * unit;
  if (!arena->blocks || (size_t)(arena->end - arena->next) < needed)
    add_block(arena, needed);
  void *result = arena->next;
  arena->next += needed;
  return result;
}

void *arena_copy(Arena *arena, const void *items, size_t count, size_t size) {
  void *copy = arena_alloc(arena, count, size);
  if (count)
    memcpy(copy, items, count * size);
  return copy;
}

char *arena_string(Arena *arena, const char *string) {
  return arena_substring(arena, string, strlen(string));
}

char *arena_substring(Arena *arena, const char *bytes, size_t length) {
  char *copy = arena_alloc(arena, length + 1, 1);
  if (length)
    memcpy(copy, bytes, length);
  return copy;
}

char *arena_format(Arena *arena, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  char *result = arena_vformat(arena, format, arguments);
  va_end(arguments);
  return result;
}

char *arena_vformat(Arena *arena, const char *format, va_list arguments) {
  Text text = {0};
  text_vformat(&text, format, arguments);
  char *result = arena_substring(arena, text.bytes, text.length);
  text_free(&text);
  return result;
}

void arena_free(Arena *arena) {
  while (arena->blocks) {
    ArenaBlock *previous = arena->blocks->previous;
    free(arena->blocks);
    arena->blocks = previous;
  }
  *arena = (Arena){0};
}
