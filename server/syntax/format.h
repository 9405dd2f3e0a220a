// The canonical layout. Only white space changes, items with a syntax error are left as they are,
// line ends keep their style, and new ones get that of the first line.
#pragma once

#include "base/arena.h"
#include "base/text.h"
#include "syntax/file.h"

// One small edit for each stretch of white space that differs, in order and in the arena. Any
// subset of them is safe to apply, so formatting a range is a matter of filtering.
const Edit *format_edits(const SyntaxFile *file, Arena *arena, size_t *count);
// Appends the formatted text.
void format_write(Text *out, const SyntaxFile *file);
