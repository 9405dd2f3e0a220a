// What could have come next in a draft, in a user's words.
#pragma once

#include "syntax/draft.h"

// Such as "a formula", or "`,` or `)`". In the draft's arena.
const char *expected_at(const Draft *draft, size_t stop);
