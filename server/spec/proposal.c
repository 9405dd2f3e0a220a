// The edits that remedies are made of.
#include "spec/remedy.h"

#include <string.h>

void propose_edit(Proposals *proposals, Span span, const char *text) {
  VECTOR_PUSH(&proposals->edits, (Edit){span, text});
}

void propose_insertion(Proposals *proposals, uint32_t offset, const char *text) {
  propose_edit(proposals, (Span){offset, offset}, text);
}

void propose_parentheses(Proposals *proposals, Span span) {
  propose_insertion(proposals, span.start, "(");
  propose_insertion(proposals, span.end, ")");
}

static int by_span(const void *left, const void *right) {
  Span a = ((const Edit *)left)->span, b = ((const Edit *)right)->span;
  return a.start != b.start ? (a.start > b.start) - (a.start < b.start)
                            : (a.end > b.end) - (a.end < b.end);
}

// Drops an edit inside the text that another removes, and joins edits that touch.
static size_t tidy(Arena *arena, Edit *edits, size_t count) {
  qsort(edits, count, sizeof *edits, by_span);
  size_t kept = 0;
  for (size_t i = 0; i < count; i++) {
    Edit *last = kept ? &edits[kept - 1] : NULL;
    if (!last || edits[i].span.start > last->span.end)
      edits[kept++] = edits[i];
    else if (edits[i].span.start == last->span.end)
      *last = (Edit){{last->span.start, edits[i].span.end},
                     arena_format(arena, "%s%s", last->text, edits[i].text)};
  }
  return kept;
}

void propose(Proposals *proposals, const char *title, ...) {
  Arena *arena = &proposals->model->arena;
  Edit *edits = arena_copy(arena, proposals->edits.items, proposals->edits.count, sizeof *edits);
  size_t count = tidy(arena, edits, proposals->edits.count);
  proposals->edits.count = 0;
  va_list arguments;
  va_start(arguments, title);
  VECTOR_PUSH(&proposals->fixes, (Fix){arena_vformat(arena, title, arguments), edits, count});
  va_end(arguments);
}

const char *proposal_text(Proposals *proposals, Span span) {
  return arena_substring(&proposals->model->arena, proposals->file->source.text + span.start,
                         span.end - span.start);
}

bool propose_unlisting(Proposals *proposals, const Ast *element) {
  const Ast *list = element->parent;
  const SyntaxFile *file = proposals->file;
  if (ast_count(list, element->role) < 2)
    return false;
  size_t index = 0;
  while (list->children[index] != element)
    index++;
  bool is_last = index + 1 == list->child_count || list->children[index + 1]->role != element->role;
  Span span = is_last ? (Span){list->children[index - 1]->span.end, element->span.end}
                      : (Span){element->span.start, list->children[index + 1]->span.start};
  if (syntax_comments_before(file, span.start) == syntax_comments_before(file, span.end)) {
    propose_edit(proposals, span, "");
    return true;
  }
  size_t comma = is_last ? syntax_tokens_before(file, element->span.start) - 1
                         : syntax_tokens_before(file, element->span.end);
  propose_edit(proposals, element->span, "");
  propose_edit(proposals, file->tokens[comma].span, "");
  return true;
}

static uint32_t line_of(const Source *source, uint32_t offset) {
  return source_position(source, offset, COLUMNS_UTF8).line;
}

static bool is_blank(const Source *source, uint32_t start, uint32_t end) {
  return strspn(source->text + start, " \t") >= end - start;
}

// Where the node starts, with the prose and the `allow` comments above it.
static uint32_t start_with_prose(const SyntaxFile *file, const Ast *node) {
  size_t tokens = syntax_tokens_before(file, node->span.start);
  uint32_t floor = tokens ? file->tokens[tokens - 1].span.end : 0, start = node->span.start;
  for (size_t i = syntax_comments_before(file, start);
       i-- > 0 && file->comments[i].start >= floor;) {
    const char *comment = file->source.text + file->comments[i].start;
    if (strncmp(comment, "///", 3) != 0 && strncmp(comment, "// gilt:", 8) != 0)
      break;
    start = file->comments[i].start;
  }
  return start;
}

void propose_removal(Proposals *proposals, const Ast *node) {
  const Source *source = &proposals->file->source;
  Span span = {start_with_prose(proposals->file, node), node->span.end};
  uint32_t first = line_of(source, span.start), last = line_of(source, span.end);
  if (is_blank(source, source->line_starts[first], span.start) &&
      is_blank(source, span.end, source_line(source, last).end))
    span = (Span){source->line_starts[first],
                  last + 1 < source->line_count ? source->line_starts[last + 1] : source->length};
  propose_edit(proposals, span, "");
}

static const char *line_end(Proposals *proposals) {
  const Source *source = &proposals->file->source;
  return source->line_count > 1
             ? proposal_text(proposals, (Span){source_line(source, 0).end, source->line_starts[1]})
             : "\n";
}

// The last whole item of the kind, or else of a kind that usually comes before it.
static const Ast *item_to_follow(const SyntaxFile *file, AstKind kind) {
  const Ast *best = NULL;
  for (size_t i = 0; i < file->item_count; i++) {
    const Ast *item = file->items[i];
    if (item->kind <= kind && !(item->flags & AST_BROKEN) && (!best || item->kind >= best->kind))
      best = item;
  }
  return best;
}

void propose_item(Proposals *proposals, AstKind kind, const char *text) {
  const SyntaxFile *file = proposals->file;
  Arena *arena = &proposals->model->arena;
  const char *newline = line_end(proposals);
  const Ast *anchor = item_to_follow(file, kind);
  if (!anchor) {
    uint32_t start = start_with_prose(file, file->items[0]);
    propose_insertion(proposals, start, arena_format(arena, "%s%s%s", text, newline, newline));
    return;
  }
  // A comment at the end of the anchor's line stays with it.
  uint32_t end = anchor->span.end;
  uint32_t next = end + (uint32_t)strspn(file->source.text + end, " \t");
  if (strncmp(file->source.text + next, "//", 2) == 0)
    end = source_line(&file->source, line_of(&file->source, end)).end;
  propose_insertion(proposals, end, arena_format(arena, "%s%s", newline, text));
}
