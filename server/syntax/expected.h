// What could have come next in a draft, in a user's words.
#pragma once

#include "syntax/draft.h"

// Such as "a formula", or "`,` or `)`". In the draft's arena.
const char *expected_at(const Draft *draft, size_t stop);
// A sentence on what to write instead, if the user is after something that the language says in a
// way that no small edit reaches; else NULL.
const char *expected_advice(const Draft *draft, size_t stop);
