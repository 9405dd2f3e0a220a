#include "syntax/ast.h"

#include "syntax/token.h"

_Static_assert(AST_DICTIONARY - AST_IMPORT == TOKEN_DICTIONARY - TOKEN_IMPORT,
               "items and their keywords are listed in the same order");

const char *ast_item_keyword(AstKind kind) {
  return kind <= AST_DICTIONARY ? token_spelling(TOKEN_IMPORT + (kind - AST_IMPORT)) : NULL;
}

const Ast *ast_child(const Ast *node, Role role) {
  for (size_t i = 0; i < node->child_count; i++)
    if (node->children[i]->role == role)
      return node->children[i];
  return NULL;
}

size_t ast_count(const Ast *node, Role role) {
  size_t count = 0;
  for (size_t i = 0; i < node->child_count; i++)
    count += node->children[i]->role == role;
  return count;
}

bool ast_takes_formulas(const Ast *item) {
  for (size_t i = 0; i < item->child_count; i++)
    if (item->children[i]->role == ROLE_PARAMETER &&
        ast_child(item->children[i], ROLE_DOMAIN)->kind == AST_FORMULA_TYPE)
      return true;
  return false;
}

const char *ast_name(const Ast *node) {
  // A name always comes first, so a node with many children need not be searched.
  bool has_name = node->child_count > 0 && node->children[0]->role == ROLE_NAME;
  return has_name ? node->children[0]->text : NULL;
}

const Ast *ast_without_parens(const Ast *node) {
  while (node && node->kind == AST_PARENS)
    node = ast_child(node, ROLE_BODY);
  return node;
}

const Ast *ast_item_of(const Ast *node) {
  while (node->parent)
    node = node->parent;
  return node;
}
