// Text to tokens. What the language lacks but people type (`# notes`, curly quotes, `===`) comes
// out as one token, so that it gets one diagnostic.
#pragma once

#include "base/vector.h"
#include "syntax/token.h"

typedef struct Lexed {
  VECTOR(Token) tokens; // A TOKEN_END follows the last, uncounted.
  VECTOR(Span) comments;
  bool is_cut_short; // There are more than LIMIT_TOKENS.
} Lexed;

// text[length] is NUL.
Lexed lexer_read(const char *text, size_t length);
void lexed_free(Lexed *lexed);

// The first run of NULs and invalid UTF-8 in the span; empty if there is none.
Span lexer_find_damage(const char *text, Span span);
// The size of the quotation mark, of any style, that the bytes start with; else 0.
size_t lexer_quote_size(const char *bytes, size_t length);
