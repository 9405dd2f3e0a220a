// Where one item ends and the next begins. This is settled before parsing, from tokens alone, so no
// mistake in one item can reach into another.
#pragma once

#include "syntax/token.h"

// How many tokens the item has that starts at `first`. The tokens end with a TOKEN_END.
size_t split_item_length(const char *text, const Token *first);
