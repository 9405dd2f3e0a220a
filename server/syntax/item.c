#include "syntax/item.h"

#include "syntax/mend.h"

struct ItemParser {
  Automaton *automaton;
  Outliner *outliner;
};

ItemParser *item_parser_new(void) {
  ItemParser *parser = NEW(ItemParser);
  *parser = (ItemParser){automaton_new(), outliner_new()};
  return parser;
}

void item_parser_delete(ItemParser *parser) {
  if (!parser)
    return;
  automaton_delete(parser->automaton);
  outliner_delete(parser->outliner);
  free(parser);
}

static ParsedItem *item_new(void) {
  ParsedItem *item = NEW(ParsedItem);
  atomic_init(&item->references, 1);
  return item;
}

static void complete_root(ParsedItem *item, uint32_t length) {
  if (item->outline.nodes.count == 0)
    VECTOR_PUSH(&item->outline.nodes, (OutlineNode){.kind = AST_STRAY});
  OutlineNode *root = item->outline.nodes.items;
  root->span = (Span){0, length};
  root->flags |= item->diagnostics.count > 0 ? AST_BROKEN : 0;
}

ParsedItem *item_parse(ItemParser *parser, const char *text, const Token *tokens, size_t count) {
  ParsedItem *item = item_new();
  size_t mark = automaton_mark(parser->automaton);
  Draft draft = draft_of(text, tokens, count, parser->automaton, &item->arena);
  size_t stops = mend_draft(&draft, tokens, &item->diagnostics);
  if (draft.pieces.count > 1)
    item->outline = outline_of_draft(parser->outliner, &draft);
  automaton_rewind(parser->automaton, mark);
  Span deep = item->outline.too_deep;
  if (!span_is_empty(deep)) {
    size_t first = 0;
    while (draft.pieces.items[first].span.end <= deep.start)
      first++;
    VECTOR_PUSH(&item->diagnostics, mend_too_deep(&item->arena, draft.pieces.items[first].span));
  }
  item->error_weight = stops > item->diagnostics.count ? stops : item->diagnostics.count;
  complete_root(item, draft.length);
  VECTOR_FREE(&draft.pieces);
  return item;
}

ParsedItem *item_past_limit(uint32_t length, Span blamed, const char *message) {
  ParsedItem *item = item_new();
  VECTOR_PUSH(&item->diagnostics, (Diagnostic){.code = CODE_LIMIT,
                                               .location.span = blamed,
                                               .message = arena_string(&item->arena, message)});
  complete_root(item, length);
  return item;
}

ParsedItem *item_retain(ParsedItem *item) {
  atomic_fetch_add(&item->references, 1);
  return item;
}

void item_release(ParsedItem *item) {
  if (atomic_fetch_sub(&item->references, 1) > 1)
    return;
  outline_free(&item->outline);
  VECTOR_FREE(&item->diagnostics);
  arena_free(&item->arena);
  free(item);
}
