// Comparisons as people write them.
#pragma once

#include "logic/formula.h"

// How a target language spells a signal, and a member of an enumeration.
typedef struct Spelling {
  const char *(*signal)(void *context, const Variable *variable);
  const char *(*member)(void *context, const char *name);
  void *context;
} Spelling;

Relation relation_negated(Relation relation);
// "level + 2 * rate < limit - 3" or "mode == Idle". Without a spelling, names are as declared.
void comparison_write(Text *out, const Comparison *comparison, bool negated,
                      const Spelling *spelling);
// An atom's name, or a comparison as above.
void proposition_write(Text *out, const Formula *proposition);
