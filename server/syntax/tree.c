#include "syntax/tree.h"

#include "syntax/edit.h"

#include <assert.h>
#include <string.h>
#include <tree_sitter/api.h>

struct TreeParser {
  TSParser *parser;
  uint8_t kind_of_symbol[UINT8_MAX], role_of_field[UINT8_MAX];
};

// The text is the draft's pieces on one line, each followed by a space. So it changes little from
// one edit to the next, even as errors come and go.
struct Tree {
  TSTree *parsed;
  Text text;
  VECTOR(uint32_t) piece_starts;
};

TreeParser *tree_parser_new(void) {
  const TSLanguage *language = tree_sitter_gilt();
  TreeParser *parser = NEW(TreeParser);
  parser->parser = ts_parser_new();
  bool fits_runtime = ts_parser_set_language(parser->parser, language);
  assert(fits_runtime && ts_language_symbol_count(language) <= UINT8_MAX);
  for (size_t symbol = 0; symbol < ts_language_symbol_count(language); symbol++)
    parser->kind_of_symbol[symbol] =
        ts_language_symbol_type(language, symbol) == TSSymbolTypeRegular
            ? outline_kind_of_rule(ts_language_symbol_name(language, symbol))
            : OUTLINE_TOKEN;
  for (size_t field = 1; field <= ts_language_field_count(language); field++)
    parser->role_of_field[field] =
        outline_role_of_field(ts_language_field_name_for_id(language, field));
  return parser;
}

void tree_parser_delete(TreeParser *parser) {
  ts_parser_delete(parser->parser);
  free(parser);
}

// The piece that holds the offset, in time that grows with its distance from the first to try.
static uint32_t piece_at(const Tree *tree, uint32_t first, uint32_t offset) {
  for (uint32_t step = 1; step > 0;) {
    bool is_there =
        first + step < tree->piece_starts.count && tree->piece_starts.items[first + step] <= offset;
    first += is_there ? step : 0;
    step = is_there ? 2 * step : step / 2;
  }
  return first;
}

// Where a node ends depends on the token after it, which tree-sitter does not track across white
// space. So an edit is made to start a whole token early, lest `a or b  or c` keep its `a or b`
// when the second `or` becomes `and`.
static TSInputEdit difference(const Tree *earlier, const Tree *tree) {
  const Text *old = &earlier->text, *new = &tree->text;
  Span changed = edits_difference(old->bytes, old->length, new->bytes, new->length);
  uint32_t piece = changed.start ? piece_at(tree, 0, changed.start - 1) : 0;
  uint32_t start = tree->piece_starts.items[piece ? piece - 1 : 0], old_end = changed.end;
  uint32_t new_end = old_end + new->length - old->length;
  return (TSInputEdit){start, old_end, new_end, {0, start}, {0, old_end}, {0, new_end}};
}

static TSTree *parse_text(TSParser *parser, const Tree *tree, const Tree *earlier) {
  const Text *text = &tree->text;
  TSTree *old = earlier ? ts_tree_copy(earlier->parsed) : NULL;
  if (old && earlier->text.length == text->length &&
      memcmp(earlier->text.bytes, text->bytes, text->length) == 0)
    return old;
  if (old) {
    TSInputEdit edit = difference(earlier, tree);
    ts_tree_edit(old, &edit);
  }
  TSTree *parsed = ts_parser_parse_string(parser, old, text->bytes, text->length);
  ts_tree_delete(old);
  assert(!ts_node_has_error(ts_tree_root_node(parsed)));
  return parsed;
}

// Nodes come in order, so `piece` is where the one before began.
static Limb limb_at(const TreeParser *parser, const Tree *tree, const TSTreeCursor *cursor,
                    uint32_t *piece) {
  TSNode node = ts_tree_cursor_current_node(cursor);
  *piece = piece_at(tree, *piece, ts_node_start_byte(node));
  return (Limb){parser->kind_of_symbol[ts_node_symbol(node)],
                parser->role_of_field[ts_tree_cursor_current_field_id(cursor)], *piece,
                piece_at(tree, *piece, ts_node_end_byte(node) - 1) + 1,
                ts_node_child_count(node) > 0};
}

static void walk(const TreeParser *parser, const Tree *tree, Outliner *outliner) {
  TSTreeCursor cursor = ts_tree_cursor_new(ts_node_child(ts_tree_root_node(tree->parsed), 0));
  uint32_t depth = 0, piece = 0;
  do {
    if (outliner_enter(outliner, limb_at(parser, tree, &cursor, &piece))) {
      ts_tree_cursor_goto_first_child(&cursor);
      depth++;
      continue;
    }
    for (; depth > 0 && !ts_tree_cursor_goto_next_sibling(&cursor); depth--) {
      ts_tree_cursor_goto_parent(&cursor);
      outliner_leave(outliner);
    }
  } while (depth > 0);
  ts_tree_cursor_delete(&cursor);
}

Tree *tree_parse(TreeParser *parser, const Draft *draft, const Tree *earlier, Outliner *outliner) {
  Tree *tree = NEW(Tree);
  VECTOR_EACH (piece, &draft->pieces) {
    VECTOR_PUSH(&tree->piece_starts, tree->text.length);
    text_add_bytes(&tree->text, piece->word.text, piece->word.length);
    text_add_char(&tree->text, ' ');
  }
  tree->parsed = parse_text(parser->parser, tree, earlier);
  walk(parser, tree, outliner);
  return tree;
}

void tree_delete(Tree *tree) {
  if (!tree)
    return;
  ts_tree_delete(tree->parsed);
  text_free(&tree->text);
  VECTOR_FREE(&tree->piece_starts);
  free(tree);
}
