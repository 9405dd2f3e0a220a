// Names from a spec as ASCII identifiers, no two the same. A zeroed table is ready.
#pragma once

#include "base/arena.h"
#include "base/map.h"
#include "base/text.h"

typedef struct Identifiers {
  Arena arena;
  Map given, taken;
  Map last_numbers; // By the identifier that they were added to.
} Identifiers;

// "Safe(1, -2)" becomes "Safe_1_minus_2", "tür" becomes "t_u00fcr", and "n <= 3" becomes "n_le_3".
void identifier_write(Text *out, const char *name);
// The prefix, then the name, then a number if that is taken. The table owns the result.
const char *identifier_new(Identifiers *identifiers, const char *prefix, const char *name);
// The same, but asking again gives the same again.
const char *identifier_of(Identifiers *identifiers, const char *prefix, const char *name);
void identifiers_free(Identifiers *identifiers);
// Whether a list of words, with a space before and after each, has this one.
bool words_include(const char *words, const char *word, size_t length);
