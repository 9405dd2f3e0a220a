// The parse tree of a very long item, read from the stacks that mended it. Tree-sitter would give
// the same tree, but even incrementally it takes longer for that than a keystroke allows.
#pragma once

#include "syntax/outline.h"

// The draft is mended, and the outliner started on it.
void phrases_walk(const Draft *draft, Outliner *outliner);
