// What the comments above an item say about it.
#pragma once

#include "base/arena.h"
#include "syntax/file.h"

// The `///` lines between the item before and the one that starts at the offset, without their
// markers; NULL if there are none.
const char *comment_prose(const SyntaxFile *file, uint32_t item_start, Arena *arena);
