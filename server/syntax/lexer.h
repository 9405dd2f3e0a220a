// Text to tokens. What the language lacks but people type (`# notes`, curly quotes, `===`) comes
// out as one token, so that it gets one diagnostic.
#pragma once

#include "base/vector.h"
#include "syntax/token.h"

typedef struct Lexed {
  VECTOR(Token) tokens; // A TOKEN_END follows the last, uncounted.
  VECTOR(Span) comments;
  bool has_unclosed_comment;
  bool is_cut_short; // There are more than LIMIT_TOKENS.
} Lexed;

typedef struct Lexer {
  const char *text;
  uint32_t length, at;
  bool starts_line, is_at_margin;
  uint8_t ltl_depth;

  // The reserved words and symbols, chained by their first byte.
  uint8_t first_kind[128], next_kind[TOKEN_KIND_COUNT];
  Lexed out;
} Lexer;

Lexer lexer_of(const char *text, size_t length);
// Reads one more token. False at the end of the text, or past the limit.
bool lexer_next(Lexer *lexer);
// Reads the rest.
Lexed lexer_finish(Lexer *lexer);

// All of the above in one call. text[length] is NUL.
Lexed lexer_read(const char *text, size_t length);
// The same, given the result for an earlier text. Only the words around what differs are read.
Lexed lexer_reread(const Source *source, const Lexed *earlier, const Source *earlier_source);
// Some tokens of the text, with spans that count from the first, for lexer_reread to start from.
// The comments among them are left out.
Lexed lexed_excerpt(const char *text, const Token *tokens, size_t count);
void lexed_free(Lexed *lexed);

// The kind of the one token that the string is, or TOKEN_INVALID. A new name must be a TOKEN_NAME.
TokenKind lexer_kind_of(const char *string);
// The first run of NULs and invalid UTF-8 in the span; empty if there is none.
Span lexer_find_damage(const char *text, Span span);
// The size of the quotation mark, of any style, that the bytes start with; else 0.
size_t lexer_quote_size(const char *bytes, size_t length);
