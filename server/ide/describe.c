#include "ide/describe.h"

#include "base/text.h"

#include <string.h>

enum { LINE_BYTES = 160, PROSE_BYTES = 4000 };

static const char *keep(Arena *arena, Text *text) {
  const char *result = arena_string(arena, text_string(text));
  text_free(text);
  return result;
}

const char *describe_span(Arena *arena, const SyntaxFile *file, Span span) {
  Text line = {0};
  for (const Token *token = &file->tokens[syntax_tokens_before(file, span.start)];
       token->kind != TOKEN_END && token->span.start < span.end; token++) {
    size_t length = token->span.end - token->span.start;
    if (line.length && token[-1].span.end < token->span.start)
      text_add_char(&line, ' ');
    if (line.length + length > LINE_BYTES) {
      text_add(&line, "...");
      break;
    }
    text_add_bytes(&line, file->source.text + token->span.start, length);
  }
  return keep(arena, &line);
}

// Up to the body, without the `:` or `=` before it.
static Span head_of(const SyntaxFile *file, const Ast *node) {
  const Ast *body = ast_child(node, declares_node_or_group(node) ? ROLE_MEMBER : ROLE_BODY);
  size_t first = syntax_tokens_before(file, node->span.start);
  size_t end = syntax_tokens_before(file, body ? body->span.start : node->span.end);
  while (end > first + 1) {
    TokenKind last = file->tokens[end - 1].kind;
    if (last != TOKEN_COLON && last != TOKEN_ASSIGN && last != TOKEN_OPEN_BRACE &&
        last != TOKEN_CLOSE_BRACE)
      break;
    end--;
  }
  return (Span){node->span.start, end > first ? file->tokens[end - 1].span.end : node->span.end};
}

const Ast *describe_domain(Symbol symbol) {
  if (symbol.kind == SYMBOL_PARAMETER)
    return ast_child(symbol.declaration, ROLE_DOMAIN);
  if (symbol.kind != SYMBOL_SIGNAL)
    return NULL;
  const Ast *list = symbol.declaration->parent, *last = list->children[list->child_count - 1];
  return last->role == ROLE_DOMAIN ? last : NULL;
}

Symbol describe_type(const Snapshot *snapshot, const SyntaxFile *file, const Ast *domain) {
  const char *name = domain && domain->kind == AST_REF ? ast_name(domain) : NULL;
  Symbol symbol = name ? names_find(snapshot, file, name) : (Symbol){0};
  return symbol.kind == SYMBOL_TYPE ? symbol : (Symbol){0};
}

const char *describe_head(Arena *arena, Symbol symbol) {
  const Ast *declaration = symbol.declaration;
  if (symbol.kind == SYMBOL_CONST || symbol.kind == SYMBOL_TYPE || symbol.kind == SYMBOL_MEMBER)
    return describe_span(arena, symbol.file, declaration->span);
  const char *head = describe_span(arena, symbol.file, head_of(symbol.file, declaration));
  if (declaration->kind != AST_DECLARATION)
    return head;
  const Ast *domain = describe_domain(symbol);
  return arena_format(arena, "%s %s%s%s", symbol.kind == SYMBOL_EVENT ? "event" : "signal", head,
                      domain ? ": " : "",
                      domain ? describe_span(arena, symbol.file, domain->span) : "");
}

// The length of a plain code span at the start of the text; 0 if there is none short enough to
// show.
static size_t code_span_length(const char *text) {
  size_t inside = 0;
  while (text[0] == '`' && inside < PROSE_BYTES && !strchr("`\r\n", text[inside + 1]))
    inside++;
  return inside && text[inside + 1] == '`' && text[inside + 2] != '`' ? inside + 2 : 0;
}

static bool is_alphanumeric(char byte) {
  return (byte >= '0' && byte <= '9') || ((byte | 0x20) >= 'a' && (byte | 0x20) <= 'z');
}

static bool is_markup(const char *prose, const char *at) {
  bool starts_line = at == prose || at[-1] == '\n';
  if (*at == '_')
    return starts_line || !is_alphanumeric(at[-1]) || !is_alphanumeric(at[1]);
  return strchr(starts_line ? "\\`*[<&~|#>=-+" : "\\`*[<&~|", *at) != NULL;
}

const char *describe_prose(Arena *arena, Symbol symbol) {
  const char *prose = symbol.kind < SYMBOL_PARAMETER ? ast_item_of(symbol.name)->text : NULL;
  if (!prose)
    return NULL;
  Text markdown = {0};
  for (const char *at = prose; *at;) {
    if (markdown.length > PROSE_BYTES && (*at & 0xc0) != 0x80) {
      text_add(&markdown, "...");
      break;
    }
    size_t code = at > prose && at[-1] == '`' ? 0 : code_span_length(at);
    if (!code && is_markup(prose, at))
      text_add_char(&markdown, '\\');
    text_add_bytes(&markdown, at, code ? code : 1);
    at += code ? code : 1;
  }
  return keep(arena, &markdown);
}

Slots describe_slots(Symbol symbol) {
  if (symbol.kind < SYMBOL_SIGNAL || symbol.kind > SYMBOL_ITEM)
    return (Slots){0};
  const Ast *declaration = symbol.declaration;
  Role role = declaration->kind == AST_DECLARATION ? ROLE_DOMAIN : ROLE_PARAMETER;
  return (Slots){declaration->children + 1, ast_count(declaration, role)};
}

const Ast *describe_slot_domain(const Ast *slot) {
  return slot->kind == AST_PARAMETER ? ast_child(slot, ROLE_DOMAIN) : slot;
}
