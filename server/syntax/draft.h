// One item as a row of words that may be edited until the grammar accepts it. Every span here, and
// in all that is made from a draft, counts from the item's first byte.
#pragma once

#include "base/arena.h"
#include "base/vector.h"
#include "syntax/automaton.h"

typedef struct Piece {
  Word word;
  Span span;         // What the user wrote for it; empty if it was put in.
  Stack stack;       // Before this piece; known up to the one at which reading stopped.
  bool is_respelled; // It stands for another language's operator.
} Piece;

typedef struct Draft {
  const char *text; // In the file's text, so no NUL follows it.
  uint32_t length;
  VECTOR(Piece) pieces; // The last is a TOKEN_END.
  Stack tree;           // After the last piece, once the draft is mended.
  Automaton *automaton;
  Arena *arena; // For what is made from the draft.
} Draft;

// Takes `removed` pieces out, and puts in `inserted`, a word, unless it is NULL.
typedef struct Splice {
  size_t at, removed;
  const char *inserted;
} Splice;

// The tokens are of `text`, and there is at least one. Free the pieces when done.
Draft draft_of(const char *text, const Token *tokens, size_t count, Automaton *automaton,
               Arena *arena);
// Reads a piece, respelling it if only another spelling fits.
bool draft_read(const Draft *draft, Stack *stack, Piece *piece);
// Passes over the pieces from `at` on that a mended draft of nearly the same text has read already,
// and gives them its stacks, which then make no tree of this draft. Returns the first that is left.
size_t draft_follow(Draft *draft, size_t at, const Draft *guide);
void draft_splice(Draft *draft, Splice splice);
// What the user wrote there, in backquotes, safe and short enough for a message.
const char *draft_quote(const Draft *draft, Span span);
