// Where in a file an item begins and ends for its reader, and where a new one belongs.
#pragma once

#include "base/arena.h"
#include "syntax/file.h"

// An item or entry with its prose, and with its whole lines if it has them to itself.
Span placement_extent(const SyntaxFile *file, const Ast *node);
// Adds a line with an item of that kind, where a reader would look for it. The file has an item.
Edit placement_add_item(Arena *arena, const SyntaxFile *file, AstKind kind, const char *text);
