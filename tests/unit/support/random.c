#include "support/random.h"

#include "base/hash.h"

#include <stdlib.h>

size_t random_below(Random *random, size_t bound) {
  random->state += 0x9e3779b97f4a7c15U;
  return hash_scramble(random->state) % bound;
}

bool random_chance(Random *random, unsigned percent) {
  return random_below(random, 100) < percent;
}

size_t random_case_count(size_t usual) {
  const char *scale = getenv("GILT_TEST_SCALE");
  return scale ? (size_t)((double)usual * strtod(scale, NULL)) : usual;
}
