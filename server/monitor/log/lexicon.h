// Finds a spec's names as a log spells them: in another letter case, with other spaces, or in a
// legacy code page.
#pragma once

#include "base/map.h"
#include "monitor/log/cell.h"

#include <iconv.h>

// A zeroed Lexicon is empty and ready.
typedef struct Lexicon {
  Map exact, folded;
  Map remembered;             // Spellings that were looked up.
  VECTOR(iconv_t) converters; // From each code page; opened when first needed.
  bool has_foreign_names;
} Lexicon;

#define LEXICON_NONE SIZE_MAX
#define LEXICON_SEVERAL (SIZE_MAX - 1) // It fits names that differ in case alone.

void lexicon_add(Lexicon *lexicon, const char *name, size_t value);
size_t lexicon_find(Lexicon *lexicon, Cell spelling);
void lexicon_free(Lexicon *lexicon);
