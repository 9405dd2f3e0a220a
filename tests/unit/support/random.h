// Seeded pseudo-random numbers, the same on every platform.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct Random {
  uint64_t state;
} Random;

size_t random_below(Random *random, size_t bound);
bool random_chance(Random *random, unsigned percent);
// How many cases a property test tries: `usual`, times GILT_TEST_SCALE if that is set.
size_t random_case_count(size_t usual);
