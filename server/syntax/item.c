// Tree-sitter only ever sees text that the grammar accepts: an item with errors is mended first.
// So its recovery, whose time and outcome are hard to foresee, never runs in the server.
#include "syntax/item.h"

#include "syntax/edit.h"
#include "syntax/mend.h"

#include <assert.h>
#include <string.h>
#include <tree_sitter/api.h>

enum { MOST_PIECES_KEPT = 200000 }; // A tree takes some 400 bytes a token.

struct ItemParser {
  TSParser *parser;
  Automaton *automaton;
  Outliner *outliner;
};

ItemParser *item_parser_new(void) {
  ItemParser *parser = NEW(ItemParser);
  *parser = (ItemParser){ts_parser_new(), automaton_new(), outliner_new()};
  bool fits_runtime = ts_parser_set_language(parser->parser, tree_sitter_gilt());
  assert(fits_runtime);
  return parser;
}

void item_parser_delete(ItemParser *parser) {
  if (!parser)
    return;
  ts_parser_delete(parser->parser);
  automaton_delete(parser->automaton);
  outliner_delete(parser->outliner);
  free(parser);
}

// Where a node ends depends on the token after it, which tree-sitter does not track across white
// space. So an edit is made to start a whole token early, lest `a or b  or c` keep its `a or b`
// when the second `or` becomes `and`.
static uint32_t token_before(Reading reading, size_t offset) {
  size_t index = 0;
  while (index + 2 < reading.draft->pieces.count && reading.piece_starts[index + 2] < offset)
    index++;
  return reading.piece_starts[index];
}

// The one edit that makes the second text of the first. Each is a single line.
static TSInputEdit difference(const Text *old, const Text *new, Reading reading) {
  Span changed = edits_difference(old->bytes, old->length, new->bytes, new->length);
  size_t start = token_before(reading, changed.start), old_end = changed.end;
  size_t new_end = old_end + new->length - old->length;
  return (TSInputEdit){start, old_end, new_end, {0, start}, {0, old_end}, {0, new_end}};
}

static TSTree *parse_text(TSParser *parser, const Text *text, Reading reading,
                          const ParsedItem *earlier) {
  TSTree *old = earlier && earlier->tree ? ts_tree_copy(earlier->tree) : NULL;
  if (old && earlier->tree_text.length == text->length &&
      memcmp(earlier->tree_text.bytes, text->bytes, text->length) == 0)
    return old;
  if (old) {
    TSInputEdit edit = difference(&earlier->tree_text, text, reading);
    ts_tree_edit(old, &edit);
  }
  TSTree *tree = ts_parser_parse_string(parser, old, text->bytes, text->length);
  ts_tree_delete(old);
  assert(!ts_node_has_error(ts_tree_root_node(tree)));
  return tree;
}

// The caller frees the offsets at which the pieces start.
static uint32_t *write_pieces(Text *out, const Draft *draft) {
  uint32_t *starts = NEW_ARRAY(uint32_t, draft->pieces.count);
  for (size_t i = 0; i < draft->pieces.count; i++) {
    starts[i] = out->length;
    text_add_bytes(out, draft->pieces.items[i].word.text, draft->pieces.items[i].word.length);
    text_add_char(out, ' ');
  }
  return starts;
}

static void outline_draft(ItemParser *parser, ParsedItem *item, const Draft *draft,
                          const ParsedItem *earlier) {
  uint32_t *starts = write_pieces(&item->tree_text, draft);
  Reading reading = {draft, item->tree_text.bytes, starts};
  item->tree = parse_text(parser->parser, &item->tree_text, reading, earlier);
  item->outline = outline_of_tree(parser->outliner, item->tree, reading);
  free(starts);
  if (!earlier || draft->pieces.count > MOST_PIECES_KEPT) {
    ts_tree_delete(item->tree);
    item->tree = NULL;
    text_free(&item->tree_text);
  }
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

ParsedItem *item_parse(ItemParser *parser, const char *text, const Token *tokens, size_t count,
                       const ParsedItem *earlier) {
  ParsedItem *item = item_new();
  Draft draft = draft_of(text, tokens, count, parser->automaton, &item->arena);
  size_t stops = mend_draft(&draft, &item->diagnostics);
  if (draft.pieces.count > 1)
    outline_draft(parser, item, &draft, earlier);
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
  ts_tree_delete(item->tree);
  text_free(&item->tree_text);
  free(item);
}
