#include "syntax/draft.h"

#include "base/utf8.h"

#include <string.h>

enum { QUOTED_BYTES = 40 };

Draft draft_of(const char *text, const Token *tokens, size_t count, Automaton *automaton,
               Arena *arena) {
  uint32_t base = tokens[0].span.start, length = tokens[count - 1].span.end - base;
  Draft draft = {.text = text + base, .length = length, .automaton = automaton, .arena = arena};
  Piece *pieces = VECTOR_RESERVE(&draft.pieces, count + 1);
  for (size_t i = 0; i < count; i++)
    pieces[i] = (Piece){word_of_token(text, &tokens[i]), span_shifted(tokens[i].span, -base)};
  pieces[count] = (Piece){{"", 0, TOKEN_END}, {length, length}};
  draft.pieces.count = count + 1;
  return draft;
}

bool draft_read(const Draft *draft, Stack *stack, Piece *piece) {
  if (automaton_read(draft->automaton, stack, piece->word))
    return true;
  size_t cursor = 0;
  bool is_in_ltl = automaton_is_in_ltl(draft->automaton, *stack);
  for (const char *other; (other = vocabulary_next_operator(piece->word, is_in_ltl, &cursor));) {
    if (!span_is_empty(piece->span) &&
        automaton_read(draft->automaton, stack, vocabulary_word(other))) {
      piece->word = vocabulary_word(other);
      piece->is_respelled = true;
      return true;
    }
  }
  return false;
}

// To the grammar, only names differ by more than their kind.
static bool reads_as(Word word, Word other) {
  return word.kind == other.kind &&
         (word.kind != TOKEN_NAME ||
          (word.length == other.length && memcmp(word.text, other.text, word.length) == 0));
}

static size_t follow_from(Draft *draft, size_t at, const Draft *guide, size_t guide_at) {
  Piece *pieces = draft->pieces.items;
  if (guide_at >= guide->pieces.count ||
      !automaton_are_alike(draft->automaton, pieces[at].stack, guide->pieces.items[guide_at].stack))
    return at;
  for (const Piece *read = &guide->pieces.items[guide_at];
       !span_is_empty(read->span) && reads_as(pieces[at].word, read->word); read++)
    pieces[++at].stack = read[1].stack;
  return at;
}

// Before the difference the two are in step from their starts, and after it from their ends.
size_t draft_follow(Draft *draft, size_t at, const Draft *guide) {
  at = follow_from(draft, at, guide, at);
  return follow_from(draft, at, guide, at + guide->pieces.count - draft->pieces.count);
}

void draft_splice(Draft *draft, Splice splice) {
  VECTOR_RESERVE(&draft->pieces, draft->pieces.count + 1);
  Piece *first = &draft->pieces.items[splice.at];
  uint32_t gap = splice.at > 0 ? first[-1].span.end : 0;
  Span span = splice.removed ? (Span){first->span.start, first[splice.removed - 1].span.end}
                             : (Span){gap, gap};
  Stack stack = first->stack;
  size_t added = splice.inserted != NULL, kept = draft->pieces.count - splice.at - splice.removed;
  memmove(first + added, first + splice.removed, kept * sizeof *first);
  draft->pieces.count = splice.at + added + kept;
  if (splice.inserted)
    *first = (Piece){vocabulary_word(splice.inserted), span};
  first->stack = stack;
}

const char *draft_quote(const Draft *draft, Span span) {
  Text text = {0};
  uint32_t at = span.start;
  while (at < span.end && text.length < QUOTED_BYTES) {
    uint32_t c;
    at += utf8_decode(draft->text + at, span.end - at, &c);
    bool is_unseen = utf8_code_point_width(c) == 0 && (c < 0xA0 || text.length == 0);
    if (is_unseen || (c >= 0x202A && c <= 0x202E) || (c >= 0x2066 && c <= 0x2069))
      text_format(&text, "<U+%04X>", (unsigned)c);
    else
      utf8_encode(&text, c == UTF8_INVALID ? UTF8_REPLACEMENT : c);
  }
  char *quoted =
      arena_format(draft->arena, "`%s%s`", text_string(&text), at < span.end ? "..." : "");
  text_free(&text);
  return quoted;
}
