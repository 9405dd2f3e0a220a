// The grammar's named rules become Ast nodes, its fields become roles, and tokens set flags.
#include "syntax/outline.h"

#include "base/limits.h"
#include "base/utf8.h"

#include <assert.h>
#include <string.h>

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
    {"arguments", OUTLINE_WRAPPER},
    {"parameters", OUTLINE_WRAPPER},
};

static const char *const fields[] = {
    [ROLE_NAME] = "name",     [ROLE_BODY] = "body",           [ROLE_LEFT] = "left",
    [ROLE_RIGHT] = "right",   [ROLE_OPERAND] = "operand",     [ROLE_MEMBER] = "member",
    [ROLE_DOMAIN] = "domain", [ROLE_PARAMETER] = "parameter", [ROLE_ARGUMENT] = "argument",
    [ROLE_WHERE] = "where",   [ROLE_PREMISES] = "premises",   [ROLE_TRIGGER] = "trigger",
    [ROLE_TARGET] = "target", [ROLE_WINDOW] = "window",       [ROLE_NONEMPTY] = "nonempty",
    [ROLE_UNIT] = "unit",
};

// Where the parts of a node go.
typedef struct Frame {
  uint32_t owner, level;
  uint32_t wrappers; // Entered and not yet left.
} Frame;

struct Outliner {
  const Draft *draft;
  VECTOR(Frame) frames;
  Outline out;
};

uint8_t outline_kind_of_rule(const char *name) {
  for (size_t i = 0; i < COUNT_OF(kinds); i++)
    if (kinds[i].type[0] == name[0] && strcmp(kinds[i].type, name) == 0)
      return kinds[i].kind;
  return OUTLINE_TOKEN;
}

Role outline_role_of_field(const char *name) {
  Role role = ROLE_NAME;
  while (strcmp(fields[role], name) != 0) {
    role++;
    assert(role < COUNT_OF(fields));
  }
  return role;
}

Outliner *outliner_new(void) {
  return NEW(Outliner);
}

void outliner_delete(Outliner *outliner) {
  VECTOR_FREE(&outliner->frames);
  VECTOR_FREE(&outliner->out.nodes);
  text_free(&outliner->out.strings);
  free(outliner);
}

static inline uint32_t add_node(Outliner *outliner, uint32_t parent, OutlineNode node) {
  node.parent = parent;
  node.keyword = (Span){node.span.start, node.span.start};
  if (outliner->out.nodes.count > 0)
    outliner->out.nodes.items[parent].child_count++;
  VECTOR_PUSH(&outliner->out.nodes, node);
  return outliner->out.nodes.count - 1;
}

static void set_text(Outliner *outliner, OutlineNode *node, const char *text, uint32_t length) {
  Text *strings = &outliner->out.strings;
  node->text = strings->length + 1;
  if (node->kind == AST_STRING) {
    for (uint32_t at = 1; at + 1 < length; at++) {
      at += text[at] == '\\' && (text[at + 1] == '\\' || text[at + 1] == '"');
      text_add_char(strings, text[at]);
    }
  } else {
    utf8_add_valid(strings, text, length);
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
static void add_ltl_operator(Outliner *outliner, Frame *frame, Word word, Span span) {
  bool is_row =
      token_is_ltl_operator(word.text, word.length) && word.length == span.end - span.start;
  for (uint32_t i = 0;; i++) {
    OutlineNode *node = &outliner->out.nodes.items[frame->owner];
    node->kind = ltl_kind(word.text[i]);
    node->keyword = is_row ? (Span){span.start + i, span.start + i + 1} : span;
    if (!is_row || i + 1 == word.length || frame->level > LIMIT_NESTING)
      return;
    Span inner = {span.start + i + 1, node->span.end};
    frame->owner = add_node(outliner, frame->owner,
                            (OutlineNode){.role = ROLE_BODY, .flags = AST_IN_LTL, .span = inner});
    frame->level++;
  }
}

static void add_token(Outliner *outliner, Frame *frame, Word word, Span span) {
  OutlineNode *node = &outliner->out.nodes.items[frame->owner];
  switch (node->kind) {
  case AST_REF:
  case AST_DECLARATION:
  case AST_PARAMETER:
  case AST_INTERVAL:
    return;
  case AST_LTL_NEXT:
  case AST_LTL_UNTIL:
    add_ltl_operator(outliner, frame, word, span);
    return;
  case AST_NUMBER:
    set_text(outliner, node, word.text, word.length);
    return;
  case AST_COMPARE:
    set_text(outliner, node, word.text, word.length);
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

static AstKind kind_of_domain(const Outliner *outliner, const OutlineNode *parent, Word word) {
  if (parent->kind != AST_PARAMETER || outliner->out.nodes.items[0].kind != AST_LET)
    return AST_REF;
  if (vocabulary_equals(word, "formula"))
    return AST_FORMULA_TYPE;
  return vocabulary_equals(word, "window") ? AST_WINDOW_TYPE : AST_REF;
}

// Fills in what a node has before its children are seen. True if it may have any.
static bool begin_node(Outliner *outliner, uint32_t index, Limb limb) {
  Word word = outliner->draft->pieces.items[limb.first].word;
  OutlineNode *node = &outliner->out.nodes.items[index];
  OutlineNode *parent = &outliner->out.nodes.items[node->parent];
  if (node->kind == AST_REF && limb.end == limb.first + 1)
    node->kind = kind_of_domain(outliner, parent, word);
  if (node->role != ROLE_ARGUMENT && node->kind != AST_NAME &&
      (parent->flags & AST_IN_LTL || (parent->kind == AST_LTL && node != parent)))
    node->flags |= AST_IN_LTL;
  if (parent->kind == AST_INTERVAL && parent->child_count == 1) {
    const char *start = outliner->draft->text + node->span.start;
    uint32_t length = strspn(start, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ");
    parent->keyword = (Span){node->span.start, node->span.start + length};
  }
  if (node->kind == AST_NAME) {
    set_text(outliner, node, outliner->draft->text + node->span.start,
             node->span.end - node->span.start);
    return false;
  }
  bool is_leaf = node->kind == AST_FORMULA_TYPE || node->kind == AST_WINDOW_TYPE || !limb.has_parts;
  if (is_leaf && (node->kind == AST_NUMBER || node->kind == AST_STRING))
    set_text(outliner, node, word.text, word.length);
  else if (is_leaf)
    node->keyword = node->span;
  return !is_leaf;
}

bool outliner_enter(Outliner *outliner, Limb limb) {
  Frame *frame = &VECTOR_LAST(&outliner->frames);
  uint8_t kind = limb.kind;
  bool is_root = outliner->out.nodes.count == 0;
  AstKind parent = is_root ? AST_STRAY : outliner->out.nodes.items[frame->owner].kind;
  if (kind == OUTLINE_WRAPPER || (kind == parent && (kind == AST_AND || kind == AST_OR))) {
    frame->wrappers++;
    return true;
  }
  const Piece *pieces = outliner->draft->pieces.items;
  Span span = {pieces[limb.first].span.start, pieces[limb.end - 1].span.end};
  if (limb.role == ROLE_ITEM && !is_root) {
    add_token(outliner, frame, pieces[limb.first].word, span);
    return false;
  }
  if (span_is_empty(span) && !is_root)
    return false;
  uint32_t level = frame->level + nests(kind, parent);
  if (level > LIMIT_NESTING) {
    if (span_is_empty(outliner->out.too_deep))
      outliner->out.too_deep = span;
    return false;
  }
  uint32_t node = add_node(outliner, frame->owner, (OutlineNode){kind, limb.role, .span = span});
  if (!begin_node(outliner, node, limb))
    return false;
  VECTOR_PUSH(&outliner->frames, (Frame){node, level});
  return true;
}

void outliner_leave(Outliner *outliner) {
  Frame *frame = &VECTOR_LAST(&outliner->frames);
  if (frame->wrappers)
    frame->wrappers--;
  else
    outliner->frames.count--;
}

const Outline *outliner_start(Outliner *outliner, const Draft *draft) {
  outliner->draft = draft;
  outliner->frames.count = outliner->out.nodes.count = 0;
  outliner->out.too_deep = (Span){0};
  text_truncate(&outliner->out.strings, 0);
  VECTOR_PUSH(&outliner->frames, (Frame){0});
  return &outliner->out;
}
