#include "base/spelling.h"

#include <string.h>

enum { LONGEST = 64 };

static bool same(char a, char b) {
  return a == b || ((a ^ b) == 0x20 && (a | 0x20) >= 'a' && (a | 0x20) <= 'z');
}

static size_t least(size_t a, size_t b) {
  return a < b ? a : b;
}

static size_t edit_distance(const char *a, size_t rows, const char *b, size_t columns) {
  unsigned char cost[LONGEST + 1][LONGEST + 1];
  for (size_t i = 0; i <= rows; i++)
    for (size_t j = 0; j <= columns; j++) {
      size_t best = i + j;
      if (i && j)
        best = least(least(cost[i - 1][j], cost[i][j - 1]) + 1,
                     cost[i - 1][j - 1] + !same(a[i - 1], b[j - 1]));
      if (i > 1 && j > 1 && same(a[i - 1], b[j - 2]) && same(a[i - 2], b[j - 1]))
        best = least(best, cost[i - 2][j - 2] + 1U);
      cost[i][j] = (unsigned char)best;
    }
  return cost[rows][columns];
}

bool spelling_is_near(const char *written, const char *word, size_t *distance) {
  size_t length = strlen(written), other = strlen(word), allowed = (length + 1) / 3;
  if (length > LONGEST || other > LONGEST || length > other + allowed || other > length + allowed)
    return false;
  *distance = edit_distance(written, length, word, other);
  return *distance <= allowed;
}
