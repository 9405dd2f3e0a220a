// Heap allocation that never returns NULL. The limits in limits.h keep real input far from
// exhaustion, so running out ends the program with a message.
#pragma once

#include <stddef.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define NEW(Type) ((Type *)memory_zeroed(1, sizeof(Type)))
#define NEW_ARRAY(Type, count) ((Type *)memory_zeroed((count), sizeof(Type)))

// All results are released with free().
void *memory_zeroed(size_t count, size_t size);
void *memory_resize(void *block, size_t count, size_t size);
void *memory_copy(const void *block, size_t count, size_t size);
char *memory_string(const char *string);
// For a library's allocation that failed.
_Noreturn void memory_exhausted(void);
