// Small things that all the features use.
#pragma once

#include "ide/ide.h"

// Moves a vector's items into the arena, as the initialiser of a LIST.
#define LIST_TAKE(arena, vector)                                                                   \
  {                                                                                                \
    list_take((arena), (void *)(vector)->items, (vector)->count, sizeof *(vector)->items),         \
        (vector)->count                                                                            \
  }

static inline void *list_take(Arena *arena, void *items, size_t count, size_t size) {
  void *copy = arena_copy(arena, items, count, size);
  free(items);
  return copy;
}

static inline bool span_holds(Span span, uint32_t offset) {
  return span.start <= offset && offset <= span.end;
}

static inline bool span_meets(Span a, Span b) {
  return a.start <= b.end && b.start <= a.end;
}

static inline char *span_text(Arena *arena, const SyntaxFile *file, Span span) {
  return arena_substring(arena, file->source.text + span.start, span.end - span.start);
}

static inline bool token_is_word(const Token *token) {
  return token->kind == TOKEN_NAME || token_is_reserved(token->kind);
}

// The name or keyword that holds the offset or ends at it, or NULL.
static inline const Token *word_at(const SyntaxFile *file, uint32_t offset) {
  size_t count = syntax_tokens_before(file, offset + 1);
  for (size_t i = count; i-- > 0 && i + 2 >= count;)
    if (token_is_word(&file->tokens[i]) && span_holds(file->tokens[i].span, offset))
      return &file->tokens[i];
  return NULL;
}

// The comment that holds the offset or ends at it, or NULL.
static inline const Span *comment_at(const SyntaxFile *file, uint32_t offset) {
  size_t count = syntax_comments_before(file, offset);
  return count && offset <= file->comments[count - 1].end ? &file->comments[count - 1] : NULL;
}
