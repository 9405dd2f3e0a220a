// One walk over tree-sitter's tree, without recursion, since a chain of `and` is as deep as it is
// long. Named nodes become Ast nodes by their type, fields become roles, and tokens set flags.
#include "syntax/outline.h"

#include "base/limits.h"
#include "base/utf8.h"

#include <assert.h>
#include <string.h>
#include <tree_sitter/api.h>

// Beside the AstKinds: nodes whose children belong to their parent, tokens, and comments.
enum { KIND_WRAPPER = 253, KIND_TOKEN, KIND_SKIPPED };

static const struct {
  const char *type;
  uint8_t kind;
} kinds[] = {
    {"import", AST_IMPORT},
    {"const", AST_CONST},
    {"type", AST_TYPE},
    {"signal", AST_SIGNAL},
    {"event", AST_EVENT},
    {"let", AST_LET},
    {"assume", AST_ASSUME},
    {"require", AST_REQUIRE},
    {"possible", AST_POSSIBLE},
    {"prove", AST_PROVE},
    {"dictionary", AST_DICTIONARY},
    {"declaration", AST_DECLARATION},
    {"parameter", AST_PARAMETER},
    {"range", AST_RANGE},
    {"by", AST_BY},
    {"entry", AST_ENTRY},
    {"identifier", AST_NAME},
    {"unit", AST_NAME},
    {"string", AST_STRING},
    {"true", AST_TRUE},
    {"false", AST_FALSE},
    {"reference", AST_REF},
    {"parentheses", AST_PARENS},
    {"not", AST_NOT},
    {"and", AST_AND},
    {"or", AST_OR},
    {"implies", AST_IMPLIES},
    {"iff", AST_IFF},
    {"always", AST_ALWAYS},
    {"never", AST_NEVER},
    {"eventually", AST_EVENTUALLY},
    {"whenever", AST_WHENEVER},
    {"upon", AST_UPON},
    {"forall", AST_FORALL},
    {"exists", AST_EXISTS},
    {"during", AST_DURING},
    {"interval", AST_INTERVAL},
    {"from", AST_FROM},
    {"after", AST_AFTER},
    {"to", AST_TO},
    {"before", AST_BEFORE},
    {"until", AST_UNTIL},
    {"nonempty", AST_NONEMPTY},
    {"search", AST_SEARCH},
    {"comparison", AST_COMPARE},
    {"duration", AST_DURATION},
    {"window", AST_WINDOW},
    {"number", AST_NUMBER},
    {"time", AST_NUMBER},
    {"negate", AST_NEGATE},
    {"add", AST_ADD},
    {"subtract", AST_SUBTRACT},
    {"multiply", AST_MULTIPLY},
    {"modulo", AST_MODULO},
    {"chart", AST_CHART},
    {"optional", AST_OPTIONAL},
    {"required", AST_REQUIRED},
    {"next", AST_NEXT},
    {"group", AST_GROUP},
    {"exit", AST_EXIT},
    {"fail", AST_FAIL},
    {"ltl", AST_LTL},
    // The operator's token settles the kind of these two.
    {"ltl_unary", AST_LTL_NEXT},
    {"ltl_binary", AST_LTL_UNTIL},
    {"arguments", KIND_WRAPPER},
    {"parameters", KIND_WRAPPER},
    {"comment", KIND_SKIPPED},
    {"prose", KIND_SKIPPED},
};

static const char *const fields[] = {
    [ROLE_NAME] = "name",     [ROLE_BODY] = "body",           [ROLE_LEFT] = "left",
    [ROLE_RIGHT] = "right",   [ROLE_OPERAND] = "operand",     [ROLE_MEMBER] = "member",
    [ROLE_DOMAIN] = "domain", [ROLE_PARAMETER] = "parameter", [ROLE_ARGUMENT] = "argument",
    [ROLE_WHERE] = "where",   [ROLE_PREMISES] = "premises",   [ROLE_TRIGGER] = "trigger",
    [ROLE_TARGET] = "target", [ROLE_WINDOW] = "window",       [ROLE_NONEMPTY] = "nonempty",
    [ROLE_UNIT] = "unit",
};

struct Outliner {
  uint8_t *kind_of_symbol;
  uint8_t role_of_field[COUNT_OF(fields)];
};

// Where the children of one of tree-sitter's nodes go.
typedef struct Frame {
  uint32_t owner, level;
} Frame;

typedef struct Walk {
  const Outliner *outliner;
  Reading reading;
  Outline out;
  size_t piece; // Where the last span started.
} Walk;

Outliner *outliner_new(void) {
  const TSLanguage *language = tree_sitter_gilt();
  Outliner *outliner = NEW(Outliner);
  size_t count = ts_language_symbol_count(language);
  outliner->kind_of_symbol = memset(NEW_ARRAY(uint8_t, count), KIND_TOKEN, count);
  for (size_t symbol = 0; symbol < count; symbol++) {
    if (ts_language_symbol_type(language, symbol) != TSSymbolTypeRegular)
      continue;
    const char *name = ts_language_symbol_name(language, symbol);
    Word type = {name, strlen(name)};
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
      if (vocabulary_equals(type, kinds[i].type))
        outliner->kind_of_symbol[symbol] = kinds[i].kind;
  }
  assert(ts_language_field_count(language) < COUNT_OF(fields));
  for (size_t role = ROLE_NAME; role < COUNT_OF(fields); role++)
    outliner->role_of_field[ts_language_field_id_for_name(language, fields[role],
                                                          strlen(fields[role]))] = role;
  return outliner;
}

void outliner_delete(Outliner *outliner) {
  if (outliner)
    free(outliner->kind_of_symbol);
  free(outliner);
}

// The piece that holds the offset, in time that grows with its distance from the first to try.
static size_t piece_at(Reading reading, size_t first, uint32_t offset) {
  for (size_t step = 1; step > 0;) {
    bool is_there =
        first + step < reading.draft->pieces.count && reading.piece_starts[first + step] <= offset;
    first += is_there ? step : 0;
    step = is_there ? 2 * step : step / 2;
  }
  return first;
}

// From a span of what tree-sitter read to the span of what the user wrote. Spans come in order.
static Span written(Walk *walk, Span span) {
  const Piece *pieces = walk->reading.draft->pieces.items;
  walk->piece = piece_at(walk->reading, walk->piece, span.start);
  return (Span){pieces[walk->piece].span.start,
                pieces[piece_at(walk->reading, walk->piece, span.end - 1)].span.end};
}

static uint32_t add_node(Walk *walk, uint32_t parent, OutlineNode node) {
  node.parent = parent;
  node.keyword = (Span){node.span.start, node.span.start};
  if (walk->out.nodes.count > 0)
    walk->out.nodes.items[parent].child_count++;
  VECTOR_PUSH(&walk->out.nodes, node);
  return walk->out.nodes.count - 1;
}

static void set_text(Walk *walk, OutlineNode *node, const char *text, Span span) {
  Text *strings = &walk->out.strings;
  node->text = strings->length + 1;
  if (node->kind == AST_STRING) {
    for (uint32_t at = span.start + 1; at + 1 < span.end; at++) {
      at += text[at] == '\\' && (text[at + 1] == '\\' || text[at + 1] == '"');
      text_add_char(strings, text[at]);
    }
  } else {
    utf8_add_valid(strings, text + span.start, span.end - span.start);
  }
  text_add_char(strings, '\0');
}

static AstKind ltl_kind(char first) {
  switch (first) {
  case 'G':
  case '[':
    return AST_ALWAYS;
  case 'F':
  case '<':
    return AST_EVENTUALLY;
  case 'X':
    return AST_LTL_NEXT;
  case 'U':
    return AST_LTL_UNTIL;
  default:
    return first == 'W' ? AST_LTL_WEAK_UNTIL : AST_LTL_RELEASE;
  }
}

// A row such as `GF` is one token, and becomes a node for each letter.
static void add_ltl_operator(Walk *walk, Frame *frame, Word word, Span span) {
  bool is_row =
      token_is_ltl_operator(word.text, word.length) && word.length == span.end - span.start;
  for (uint32_t i = 0;; i++) {
    OutlineNode *node = &walk->out.nodes.items[frame->owner];
    node->kind = ltl_kind(word.text[i]);
    node->keyword = is_row ? (Span){span.start + i, span.start + i + 1} : span;
    if (!is_row || i + 1 == word.length || frame->level > LIMIT_NESTING)
      return;
    Span inner = {span.start + i + 1, node->span.end};
    frame->owner = add_node(walk, frame->owner,
                            (OutlineNode){.role = ROLE_BODY, .flags = AST_IN_LTL, .span = inner});
    frame->level++;
  }
}

static void add_token(Walk *walk, Frame *frame, Span read) {
  OutlineNode *node = &walk->out.nodes.items[frame->owner];
  Word word = {walk->reading.text + read.start, read.end - read.start, TOKEN_NAME};
  Span span = written(walk, read);
  switch (node->kind) {
  case AST_REF:
  case AST_DECLARATION:
  case AST_PARAMETER:
  case AST_INTERVAL:
    return;
  case AST_LTL_NEXT:
  case AST_LTL_UNTIL:
    add_ltl_operator(walk, frame, word, span);
    return;
  case AST_NUMBER:
    set_text(walk, node, walk->reading.text, read);
    return;
  case AST_COMPARE:
    set_text(walk, node, walk->reading.text, read);
    break;
  case AST_SEARCH:
    if (!vocabulary_equals(word, "must"))
      return;
    node->flags |= AST_MUST;
    break;
  case AST_WINDOW:
    node->flags |= vocabulary_equals(word, ")") ? AST_OPEN_END : 0;
    break;
  case AST_CHART:
    node->flags |= vocabulary_equals(word, "everytime") ? AST_EVERYTIME : 0;
    break;
  default:
    if (vocabulary_equals(word, "initial")) {
      node->flags |= AST_INITIAL;
      return;
    }
  }
  if (span_is_empty(node->keyword))
    node->keyword = span;
}

// Parentheses around an operand, and the parts of a scope's head, are no level of their own.
static bool nests(AstKind kind, AstKind parent) {
  if (kind == AST_PARENS || kind == AST_REF)
    return parent == kind;
  return (kind >= AST_NOT && kind <= AST_INTERVAL) || (kind >= AST_NEGATE && kind <= AST_MODULO) ||
         kind == AST_GROUP || kind > AST_LTL ||
         (parent == AST_REF && kind != AST_NAME && kind != AST_NUMBER);
}

static AstKind kind_of_domain(const Walk *walk, const OutlineNode *parent, Span read) {
  Word word = {walk->reading.text + read.start, read.end - read.start, TOKEN_NAME};
  if (parent->kind != AST_PARAMETER || walk->out.nodes.items[0].kind != AST_LET)
    return AST_REF;
  if (vocabulary_equals(word, "formula"))
    return AST_FORMULA_TYPE;
  return vocabulary_equals(word, "window") ? AST_WINDOW_TYPE : AST_REF;
}

// Fills in what a node has before its children are seen. True if it may have any.
static bool begin_node(Walk *walk, uint32_t index, TSNode source, Span read) {
  OutlineNode *node = &walk->out.nodes.items[index];
  OutlineNode *parent = &walk->out.nodes.items[node->parent];
  if (node->kind == AST_REF)
    node->kind = kind_of_domain(walk, parent, read);
  if (node->role != ROLE_ARGUMENT && node->kind != AST_NAME &&
      (parent->flags & AST_IN_LTL || (parent->kind == AST_LTL && node != parent)))
    node->flags |= AST_IN_LTL;
  if (parent->kind == AST_INTERVAL && parent->child_count == 1) {
    const char *word = walk->reading.draft->text + node->span.start;
    uint32_t length = strspn(word, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ");
    parent->keyword = (Span){node->span.start, node->span.start + length};
  }
  if (node->kind == AST_NAME) {
    set_text(walk, node, walk->reading.draft->text, node->span);
    return false;
  }
  bool is_leaf = node->kind == AST_FORMULA_TYPE || node->kind == AST_WINDOW_TYPE ||
                 ts_node_child_count(source) == 0;
  if (is_leaf && (node->kind == AST_NUMBER || node->kind == AST_STRING))
    set_text(walk, node, walk->reading.text, read);
  else if (is_leaf)
    node->keyword = node->span;
  return !is_leaf;
}

// Adds what the cursor is on. If its children are to be walked, says where they go.
static bool enter(Walk *walk, TSTreeCursor *cursor, Frame *frame, Frame *inner) {
  TSNode source = ts_tree_cursor_current_node(cursor);
  uint8_t kind = walk->outliner->kind_of_symbol[ts_node_symbol(source)];
  Role role = walk->outliner->role_of_field[ts_tree_cursor_current_field_id(cursor)];
  Span read = {ts_node_start_byte(source), ts_node_end_byte(source)};
  bool is_root = walk->out.nodes.count == 0;
  AstKind parent = is_root ? AST_STRAY : walk->out.nodes.items[frame->owner].kind;
  *inner = *frame;
  if (kind == KIND_SKIPPED)
    return false;
  if (kind == KIND_WRAPPER || (kind == parent && (kind == AST_AND || kind == AST_OR)))
    return true;
  if (role == ROLE_ITEM && !is_root) {
    add_token(walk, frame, read);
    return false;
  }
  Span span = written(walk, read);
  if (span_is_empty(span) && !is_root)
    return false;
  inner->level += nests(kind, parent);
  if (inner->level > LIMIT_NESTING) {
    if (span_is_empty(walk->out.too_deep))
      walk->out.too_deep = span;
    return false;
  }
  inner->owner = add_node(walk, frame->owner, (OutlineNode){kind, role, .span = span});
  return begin_node(walk, inner->owner, source, read);
}

Outline outline_of_tree(const Outliner *outliner, const TSTree *tree, Reading reading) {
  Walk walk = {outliner, reading};
  TSTreeCursor cursor = ts_tree_cursor_new(ts_node_child(ts_tree_root_node(tree), 0));
  VECTOR(Frame) frames = {0};
  Frame frame = {0}, inner;
  do {
    if (enter(&walk, &cursor, &frame, &inner) && ts_tree_cursor_goto_first_child(&cursor)) {
      VECTOR_PUSH(&frames, frame);
      frame = inner;
      continue;
    }
    while (frames.count > 0 && !ts_tree_cursor_goto_next_sibling(&cursor)) {
      ts_tree_cursor_goto_parent(&cursor);
      frame = VECTOR_POP(&frames);
    }
  } while (frames.count > 0);
  VECTOR_FREE(&frames);
  ts_tree_cursor_delete(&cursor);
  return walk.out;
}

void outline_free(Outline *outline) {
  VECTOR_FREE(&outline->nodes);
  text_free(&outline->strings);
}
