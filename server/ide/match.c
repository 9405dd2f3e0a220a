#include "ide/match.h"

#include <stdbool.h>

static int lower(char byte) {
  return byte >= 'A' && byte <= 'Z' ? byte - 'A' + 'a' : byte;
}

static bool starts_word(const char *name, const char *at) {
  return at == name || at[-1] == '_' || at[-1] == ' ' || at[-1] == '-' || lower(*at) != *at;
}

Match match_name(const char *typed, const char *name) {
  Match match = MATCH_PREFIX;
  const char *next = typed;
  for (const char *at = name; *next && *at; at++) {
    bool fits = lower(*next) == lower(*at) && (next > typed || starts_word(name, at));
    if (!fits)
      match = MATCH_SCATTERED;
    else if (*next != *at && match == MATCH_PREFIX)
      match = MATCH_PREFIX_BUT_CASE;
    next += fits;
  }
  return *next ? MATCH_NONE : match;
}
