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

typedef struct Outliner Outliner;

Outliner *outliner_new(void);
void outliner_delete(Outliner *outliner);
// The draft is mended. Nodes that the user did not write are left out, so there may be none. The
// result is the outliner's, and lasts until the next call.
const Outline *outline_of_draft(Outliner *outliner, const Draft *draft);
