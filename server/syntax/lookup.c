// Finding what a file has at an offset.
#include "syntax/file.h"

size_t syntax_tokens_before(const SyntaxFile *file, uint32_t offset) {
  return spans_before(file->tokens, file->token_count, sizeof(Token), offset);
}

size_t syntax_comments_before(const SyntaxFile *file, uint32_t offset) {
  return spans_before(file->comments, file->comment_count, sizeof(Span), offset);
}

// Of two that touch at the offset, the one that starts there.
static const Ast *sibling_at(const Ast *const *nodes, size_t count, uint32_t offset) {
  size_t low = 0;
  while (low < count) {
    size_t middle = (low + count) / 2;
    if (nodes[middle]->span.start <= offset)
      low = middle + 1;
    else
      count = middle;
  }
  return low > 0 && offset <= nodes[low - 1]->span.end ? nodes[low - 1] : NULL;
}

const Ast *syntax_node_at(const SyntaxFile *file, uint32_t offset) {
  const Ast *found = NULL;
  for (const Ast *node = sibling_at(file->items, file->item_count, offset); node;
       node = sibling_at(node->children, node->child_count, offset))
    found = node;
  return found;
}
