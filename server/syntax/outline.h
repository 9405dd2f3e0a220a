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

// Beside the AstKinds: rules whose parts belong to their parent, and tokens.
enum { OUTLINE_WRAPPER = 254, OUTLINE_TOKEN };

// By the grammar's names.
uint8_t outline_kind_of_rule(const char *name);
Role outline_role_of_field(const char *name);

// A node of a parse tree.
typedef struct Limb {
  uint8_t kind;
  Role role;           // ROLE_ITEM if it is in no field.
  uint32_t first, end; // Its pieces of the draft.
  bool has_parts;
} Limb;

// Makes an outline while the parse tree of a mended draft is walked. Nodes that the user did not
// write are left out, so there may be none.
typedef struct Outliner Outliner;

Outliner *outliner_new(void);
void outliner_delete(Outliner *outliner);
// The result is the outliner's, and lasts until the next start.
const Outline *outliner_start(Outliner *outliner, const Draft *draft);
// If true, the caller enters its parts in turn, and then leaves it.
bool outliner_enter(Outliner *outliner, Limb limb);
void outliner_leave(Outliner *outliner);
