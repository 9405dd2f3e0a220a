// Tokens that are wrong wherever they stand: damaged bytes, bad quotes and bad comments.
#pragma once

#include "syntax/diagnostic.h"
#include "syntax/draft.h"

// If the piece is such a token, describes it and says what to read in its place, or NULL.
bool flaw_of_piece(const Draft *draft, const Piece *piece, Diagnostic *diagnostic,
                   const char **stand_in);
// If the span has NULs or invalid UTF-8, describes them.
bool flaw_of_bytes(Arena *arena, const char *text, Span span, Diagnostic *diagnostic);
