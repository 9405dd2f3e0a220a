// Fixes for the errors of type and place, where one is evident.
#include "spec/remedy/remedy.h"
#include "spec/wording.h"

#include <string.h>

void remedy_arity(Proposals *proposals, const Finding *finding) {
  const Ast *ref = finding->node;
  const Entity *entity = model_entity(proposals->model, ref);
  size_t arity = entity->symbol.kind == SYMBOL_PARAMETER ? 0 : entity->definition->arity;
  if (arity + 1 >= ref->child_count)
    return;
  propose_edit(proposals, (Span){ref->children[arity]->span.end, ref->span.end}, arity ? ")" : "");
  propose(proposals, arity ? "Remove the extra arguments" CHANGES : "Remove the arguments" CHANGES);
}

// The truth value that `0` or `1` stands for in other languages; else -1.
static int truth_of(const Ast *node) {
  bool is_bit = node->kind == AST_NUMBER && strlen(node->text) == 1 && node->text[0] <= '1';
  return is_bit ? node->text[0] - '0' : -1;
}

void remedy_compared_formulas(Proposals *proposals, const Finding *finding) {
  const Ast *node = finding->node->kind == AST_COMPARE ? finding->node : finding->node->parent;
  bool is_equal = strcmp(node->text, "==") == 0, in_ltl = node->flags & AST_IN_LTL;
  if (!is_equal && strcmp(node->text, "!=") != 0)
    return;
  Arena *arena = &proposals->model->arena;
  const char *negation = in_ltl ? "!" : "not ";
  const char *left = proposal_text(proposals, node->children[0]->span);
  int truth = truth_of(node->children[1]);
  const char *text = NULL;
  if (truth >= 0) {
    text = arena_format(arena, "%s%s", truth == is_equal ? "" : negation, left);
  } else {
    bool stands_alone = !node->parent->parent || node->parent->kind == AST_PARENS;
    text = arena_format(arena, "%s%s %s %s%s%s", stands_alone ? "" : "(", left,
                        in_ltl ? "<->" : "iff", is_equal ? "" : negation,
                        proposal_text(proposals, node->children[1]->span), stands_alone ? "" : ")");
  }
  propose_edit(proposals, node->span, text);
  propose(proposals, "Write `%s`" KEEPS, text);
}

void remedy_not_a_constant(Proposals *proposals, const Finding *finding) {
  const Ast *item = finding->node->parent;
  if (item->kind != AST_CONST)
    return;
  propose_edit(proposals, item->keyword, "let");
  propose(proposals, "Name the formula with `let`" KEEPS);
}

void remedy_not_a_formula(Proposals *proposals, const Finding *finding) {
  const Ast *node = finding->node;
  if (node->parent->kind == AST_LET && !(finding->wanted.traits & TRAIT_VARIES)) {
    propose_edit(proposals, node->parent->keyword, "const");
    propose(proposals, "Name the value with `const`" KEEPS);
  } else if (finding->wanted.sort == SORT_INTEGER && finding->wanted.traits & TRAIT_VARIES) {
    propose_insertion(proposals, node->span.end, " != 0");
    propose(proposals, "Compare it with 0" KEEPS);
  }
}

void remedy_missing_unit(Proposals *proposals, const Finding *finding) {
  const Ast *usual = proposals->model->first_unit, *term = finding->node;
  if (term->kind == AST_REF) {
    const Entity *entity = model_entity(proposals->model, term);
    if (entity->symbol.kind == SYMBOL_CONST && entity->symbol.file == proposals->file)
      term = ast_child(entity->symbol.declaration, ROLE_BODY);
  }
  const char *units[] = {usual->text, "s", "ms"};
  for (size_t i = 0; term->kind == AST_NUMBER && i < COUNT_OF(units); i++) {
    if (i && strcmp(units[i], units[0]) == 0)
      continue;
    propose_insertion(proposals, term->span.end, units[i]);
    propose(proposals, "Write `%s%s`" KEEPS, term->text, units[i]);
  }
}

void remedy_extra_unit(Proposals *proposals, const Finding *finding) {
  const Ast *term = finding->node;
  if (term->kind != AST_NUMBER)
    return;
  propose_edit(proposals, term->span, term->text);
  propose(proposals, "Write `%s`" CHANGES, term->text);
}

void remedy_reversed(Proposals *proposals, const Finding *finding) {
  const Ast *node = finding->node;
  if (node->kind != AST_RANGE && node->kind != AST_WINDOW)
    return;
  Span low = node->children[0]->span, high = node->children[1]->span;
  propose_edit(proposals, low, proposal_text(proposals, high));
  propose_edit(proposals, high, proposal_text(proposals, low));
  propose(proposals, "Swap the bounds" CHANGES);
  if (node->flags & AST_OPEN_END) {
    propose_edit(proposals, (Span){node->span.end - 1, node->span.end}, "]");
    propose(proposals, "Include the end of the window" CHANGES);
  }
}

void remedy_timed_target(Proposals *proposals, const Finding *finding) {
  const Ast *node = finding->node;
  const Ast *window = ast_child(node, ROLE_WINDOW);
  if (!window || node->kind == AST_DURING)
    return;
  propose_edit(proposals, (Span){node->children[0]->span.end, window->span.end}, "");
  propose(proposals, "Remove the time bound" CHANGES);
}

void remedy_group_target(Proposals *proposals, const Finding *finding) {
  const Ast *group = model_entity(proposals->model, finding->node)->symbol.declaration;
  for (size_t i = 0; i < group->child_count; i++) {
    const Ast *member = group->children[i];
    if (member->kind < AST_OPTIONAL || member->kind > AST_NEXT)
      continue;
    propose_edit(proposals, finding->node->span, ast_name(member));
    propose(proposals, "Lead to the node `%s`" CHANGES, ast_name(member));
  }
}

void remedy_no_initial(Proposals *proposals, const Finding *finding) {
  const Ast *node = ast_child(finding->node, ROLE_MEMBER);
  while (node && node->kind == AST_GROUP)
    node = ast_child(node, ROLE_MEMBER);
  if (!node || node->kind == AST_EXIT)
    return;
  propose_insertion(proposals, node->span.start, "initial ");
  propose(proposals, "Make `%s` the initial node" CHANGES, ast_name(node));
}

void remedy_second_initial(Proposals *proposals, const Finding *finding) {
  const Ast *node = finding->node->parent;
  propose_edit(proposals, (Span){node->span.start, node->keyword.start}, "");
  propose(proposals, "Remove `initial` from `%s`" CHANGES, ast_name(node));
}

void remedy_premise(Proposals *proposals, const Finding *finding) {
  if (!propose_unlisting(proposals, finding->node))
    propose_edit(proposals, finding->node->span, "nothing");
  propose(proposals, "Remove `%s` from the premises (strengthens the claim)",
          model_excerpt_of(proposals->model, proposals->file, finding->node->span));
}

void remedy_second_entry(Proposals *proposals, const Finding *finding) {
  propose_removal(proposals, finding->node);
  propose(proposals, "Remove this entry" CHANGES);
}

void remedy_import(Proposals *proposals, const Finding *finding) {
  if (strcmp(finding->node->text, "std") == 0) {
    propose_edit(proposals, finding->node->span, "std");
    propose(proposals, "Write `import std`, without quotes" KEEPS);
  }
  propose_removal(proposals, finding->node->parent);
  propose(proposals, "Remove this import (weakens the spec)");
}
