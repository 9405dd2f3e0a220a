// Decides what goes between each two tokens. That depends on the tokens and the comments alone,
// not on how the text was laid out before.
#pragma once

#include "syntax/file.h"

enum { LAYOUT_WIDTH = 80, LAYOUT_STEP = 2 };

// Before a token.
typedef struct Gap {
  bool is_verbatim; // In or next to an item with a syntax error.
  bool is_tight;    // No space, if the line goes on.
  bool breaks;
  bool keeps_blank; // Before an item or a member of a block, where a blank line may stand.
  uint8_t indent;
} Gap;

// One gap for each token, and one for the end of the text. The caller frees them.
Gap *layout_gaps(const SyntaxFile *file);
