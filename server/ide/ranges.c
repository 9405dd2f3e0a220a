// Folding and selection ranges.
#include "ide/common.h"

typedef struct Folder {
  const SyntaxFile *file;
  VECTOR(Fold) folds;
} Folder;

static uint32_t line_of(const SyntaxFile *file, uint32_t offset) {
  return source_position(&file->source, offset, COLUMNS_UTF8).line;
}

static void add_fold(Folder *folder, uint32_t first, uint32_t last, FoldKind kind) {
  bool is_taken = folder->folds.count && VECTOR_LAST(&folder->folds).first_line == first;
  if (last > first && !is_taken)
    VECTOR_PUSH(&folder->folds, (Fold){first, last, kind});
}

static bool can_fold(const Ast *node) {
  return !node->parent || declares_node_or_group(node) || node->kind == AST_CHART ||
         node->kind == AST_LTL || node->kind == AST_PARENS || ast_is_scope(node->kind);
}

static void fold_node(Folder *folder, const Ast *node) {
  const SyntaxFile *file = folder->file;
  uint32_t first = line_of(file, node->span.start), last = line_of(file, node->span.end);
  if (first == last)
    return;
  const Token *end = &file->tokens[syntax_tokens_before(file, node->span.end) - 1];
  bool closes_alone =
      end->starts_line && (end->kind == TOKEN_CLOSE_BRACE || end->kind == TOKEN_CLOSE_PAREN);
  if (can_fold(node))
    add_fold(folder, first, last - closes_alone, FOLD_CODE);
  for (size_t i = 0; i < node->child_count; i++)
    fold_node(folder, node->children[i]);
}

static void fold_items(Folder *folder) {
  const SyntaxFile *file = folder->file;
  for (size_t i = 0; i < file->item_count; i++) {
    const Ast *item = file->items[i];
    if (item->kind != AST_IMPORT) {
      fold_node(folder, item);
      continue;
    }
    while (i + 1 < file->item_count && file->items[i + 1]->kind == AST_IMPORT)
      i++;
    add_fold(folder, line_of(file, item->span.start), line_of(file, file->items[i]->span.end),
             FOLD_IMPORTS);
  }
}

static bool starts_line(const SyntaxFile *file, Span comment) {
  size_t before = syntax_tokens_before(file, comment.start);
  return !before || line_of(file, file->tokens[before - 1].span.end) < line_of(file, comment.start);
}

static void fold_comments(Folder *folder) {
  const SyntaxFile *file = folder->file;
  for (size_t i = 0; i < file->comment_count; i++) {
    if (!starts_line(file, file->comments[i]))
      continue;
    uint32_t first = line_of(file, file->comments[i].start);
    while (i + 1 < file->comment_count && starts_line(file, file->comments[i + 1]) &&
           line_of(file, file->comments[i + 1].start) <= line_of(file, file->comments[i].end) + 1)
      i++;
    add_fold(folder, first, line_of(file, file->comments[i].end), FOLD_COMMENT);
  }
}

static int by_first_line(const void *left, const void *right) {
  const Fold *a = left, *b = right;
  return a->first_line != b->first_line ? (a->first_line < b->first_line ? -1 : 1)
                                        : (int)a->kind - (int)b->kind;
}

Folds ide_folds(Arena *arena, const SyntaxFile *file) {
  Folder folder = {file};
  fold_items(&folder);
  fold_comments(&folder);
  if (folder.folds.count)
    qsort(folder.folds.items, folder.folds.count, sizeof(Fold), by_first_line);
  return (Folds)LIST_TAKE(arena, &folder.folds);
}

typedef VECTOR(Span) Spans;

static void widen(Spans *spans, Span span) {
  Span last = spans->count ? VECTOR_LAST(spans) : (Span){span.start + 1, span.end};
  if (span.start <= last.start && last.end <= span.end &&
      (span.start < last.start || last.end < span.end))
    VECTOR_PUSH(spans, span);
}

Selections ide_selections(Arena *arena, const SyntaxFile *file, uint32_t offset) {
  Spans spans = {0};
  const Token *word = word_at(file, offset);
  const Span *comment = comment_at(file, offset);
  if (word || comment)
    widen(&spans, word ? word->span : *comment);
  for (const Ast *node = syntax_node_at(file, word ? word->span.start : offset); node;
       node = node->parent)
    if (span_holds(node->span, offset))
      widen(&spans, node->span);
  widen(&spans, (Span){0, file->source.length});
  return (Selections)LIST_TAKE(arena, &spans);
}
