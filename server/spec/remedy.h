// The candidate fixes for each kind of finding, best first. A remedy may guess freely, since
// fixes.c offers only what it has tried.
#pragma once

#include "spec/finding.h"

struct Proposals {
  Model *model;
  const SyntaxFile *file;
  VECTOR(Edit) edits; // Of the fix being put together, in any order.
  VECTOR(Fix) fixes;
};

// The text must last as long as the model.
void propose_edit(Proposals *proposals, Span span, const char *text);
void propose_insertion(Proposals *proposals, uint32_t offset, const char *text);
void propose_parentheses(Proposals *proposals, Span span);
// Makes a fix of the edits so far.
__attribute__((format(printf, 2, 3))) void propose(Proposals *proposals, const char *title, ...);

// Removes a child from among those of its role, with a comma. False if it is the only one.
bool propose_unlisting(Proposals *proposals, const Ast *element);
// See placement.h.
void propose_removal(Proposals *proposals, const Ast *node);
void propose_item(Proposals *proposals, AstKind kind, const char *text);
const char *proposal_text(Proposals *proposals, Span span);

// remedy_names.c
Remedy remedy_unknown_name, remedy_unknown_node, remedy_duplicate;
// remedy_errors.c
Remedy remedy_arity, remedy_compared_formulas, remedy_extra_unit, remedy_group_target,
    remedy_import, remedy_missing_unit, remedy_no_initial, remedy_not_a_constant,
    remedy_not_a_formula, remedy_premise, remedy_reversed, remedy_second_entry,
    remedy_second_initial, remedy_timed_target;
// remedy_warnings.c
Remedy remedy_bare_body, remedy_precedence, remedy_unused_declaration, remedy_unused_parameter;
