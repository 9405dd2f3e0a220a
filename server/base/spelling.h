// Tells a slip of the keyboard from a different word.
#pragma once

#include <stdbool.h>
#include <stddef.h>

// Whether `written` could be a misspelling of `word`. If so, `distance` ranks it: 0 for a
// difference of ASCII case alone, else the bytes to add, drop, change or swap.
bool spelling_is_near(const char *written, const char *word, size_t *distance);
