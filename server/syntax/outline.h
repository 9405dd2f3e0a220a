// The Ast of one item in a form that does not depend on where the item stands, so that it outlives
// edits to the rest of the file.
#pragma once

#include "base/text.h"
#include "syntax/ast.h"
#include "syntax/draft.h"

typedef struct OutlineNode {
  uint8_t kind, role, flags;
  uint32_t parent, child_count;
  uint32_t text; // One more than its offset in `strings`, or 0.
  Span span, keyword;
} OutlineNode;

typedef struct Outline {
  VECTOR(OutlineNode) nodes; // Each parent before its children, and those in order.
  Text strings;
  Span too_deep; // Where nesting first passes its limit, or empty. What is deeper is left out.
} Outline;

// The text that tree-sitter read for a draft: its pieces, each followed by one space. So it differs
// little from one edit to the next, even as errors come and go.
typedef struct Reading {
  const Draft *draft;
  const char *text;
  const uint32_t *piece_starts;
} Reading;

typedef struct Outliner Outliner;
struct TSTree;

Outliner *outliner_new(void);
void outliner_delete(Outliner *outliner);
// The tree has no errors. Nodes that the user did not write are left out.
Outline outline_of_tree(const Outliner *outliner, const struct TSTree *tree, Reading reading);
void outline_free(Outline *outline);
