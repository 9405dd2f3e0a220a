// Memory for many small objects that die together. A zeroed Arena is empty and ready.
#pragma once

#include <stdarg.h>
#include <stddef.h>

typedef struct Arena {
  struct ArenaBlock *blocks;
  char *next, *end;
  size_t reserved;
} Arena;

#define ARENA_NEW(arena, Type) ((Type *)arena_alloc((arena), 1, sizeof(Type)))
#define ARENA_ARRAY(arena, Type, count) ((Type *)arena_alloc((arena), (count), sizeof(Type)))

// Zeroed, and aligned for any object.
void *arena_alloc(Arena *arena, size_t count, size_t size);
void *arena_copy(Arena *arena, const void *items, size_t count, size_t size);
char *arena_string(Arena *arena, const char *string);
char *arena_substring(Arena *arena, const char *bytes, size_t length);
__attribute__((format(printf, 2, 3))) char *arena_format(Arena *arena, const char *format, ...);
char *arena_vformat(Arena *arena, const char *format, va_list arguments);
void arena_free(Arena *arena);
