#include "spec/damage.h"

bool damage_may_hide_item(const SyntaxFile *file, const Ast *item) {
  const Token *end = &file->tokens[syntax_tokens_before(file, item->span.end)];
  for (const Token *token = &file->tokens[syntax_tokens_before(file, item->span.start)];
       token + 1 < end; token++) {
    bool has_two_names = token[1].kind == TOKEN_NAME;
    bool fits = token->starts_line ? has_two_names || token[1].kind == TOKEN_COLON
                                   : has_two_names && token[2].kind == TOKEN_COLON;
    if (token->kind == TOKEN_NAME && fits)
      return true;
  }
  return false;
}

static bool are_alike(const Ast *a, const Ast *b, uint32_t shift) {
  bool alike = a->kind == b->kind && a->role == b->role && a->child_count == b->child_count &&
               a->span.start == b->span.start + shift;
  for (size_t i = 0; alike && i < a->child_count; i++)
    alike = are_alike(a->children[i], b->children[i], shift);
  return alike;
}

// The tree of a broken item is a guess, so it is held against that of the text without the end.
bool damage_spares_list(const SyntaxFile *file, const Ast *item) {
  const char *text = file->source.text;
  const Token *last = &file->tokens[syntax_tokens_before(file, item->span.end) - 1];
  if ((item->kind != AST_SIGNAL && item->kind != AST_EVENT) ||
      (last->kind != TOKEN_COMMA && !token_is(text, last, ";")))
    return false;
  const SyntaxFile *rest =
      syntax_parse("", text + item->span.start, last->span.start - item->span.start);
  bool is_whole = !rest->diagnostics.count && rest->item_count == 1 &&
                  are_alike(item, rest->items[0], item->span.start);
  syntax_release(rest);
  return is_whole;
}
