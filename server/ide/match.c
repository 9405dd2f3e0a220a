#include "ide/match.h"

#include <stdbool.h>

static int lower(char byte) {
  return byte >= 'A' && byte <= 'Z' ? byte - 'A' + 'a' : byte;
}

Match match_name(const char *typed, const char *name) {
  Match match = MATCH_PREFIX;
  for (; *typed && *name; name++) {
    bool fits = lower(*typed) == lower(*name);
    if (!fits)
      match = MATCH_SCATTERED;
    else if (*typed != *name && match == MATCH_PREFIX)
      match = MATCH_PREFIX_BUT_CASE;
    typed += fits;
  }
  return *typed ? MATCH_NONE : match;
}
