#include "lsp/cursor.h"

const Token *cursor_token(const SyntaxFile *file, uint32_t offset) {
  size_t count = syntax_tokens_before(file, offset + 1);
  return count && offset <= file->tokens[count - 1].span.end ? &file->tokens[count - 1] : NULL;
}

static uint32_t line_of(const SyntaxFile *file, uint32_t offset) {
  return source_position(&file->source, offset, COLUMNS_UTF8).line;
}

const Ast *cursor_item(const SyntaxFile *file, uint32_t offset) {
  size_t next = 0;
  for (size_t end = file->item_count; next < end;) {
    size_t middle = (next + end) / 2;
    if (file->items[middle]->span.start <= offset)
      next = middle + 1;
    else
      end = middle;
  }
  const Ast *before = next ? file->items[next - 1] : NULL;
  if (before && line_of(file, offset) <= line_of(file, before->span.end))
    return before;
  if (next == file->item_count)
    return NULL;
  size_t comments = syntax_comments_before(file, offset + 1);
  bool is_in_comment = comments && offset <= file->comments[comments - 1].end;
  bool is_in_indent = line_of(file, offset) == line_of(file, file->items[next]->span.start);
  return is_in_comment || is_in_indent ? file->items[next] : NULL;
}
