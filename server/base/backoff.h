// A short cut that has failed lets some chances pass, twice as many each time. A zeroed Backoff
// allows the first.
#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef struct Backoff {
  size_t pause, left;
} Backoff;

static inline bool backoff_allows(Backoff *backoff) {
  if (!backoff->left)
    return true;
  backoff->left--;
  return false;
}

// Gives `worked` back.
static inline bool backoff_note(Backoff *backoff, bool worked) {
  *backoff = worked ? (Backoff){0} : (Backoff){2 * backoff->pause + 1, backoff->pause};
  return worked;
}
