// 128-bit fingerprints, wide enough to stand for what they were computed from.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct Fingerprint {
  uint64_t low, high;
} Fingerprint;

static inline uint64_t hash_scramble(uint64_t word) {
  word = (word ^ (word >> 30)) * 0xbf58476d1ce4e5b9U;
  word = (word ^ (word >> 27)) * 0x94d049bb133111ebU;
  return word ^ (word >> 31);
}

// Start from (Fingerprint){0}. The order of additions matters.
static inline Fingerprint fingerprint_word(Fingerprint seed, uint64_t word) {
  uint64_t low = hash_scramble(seed.low + word + 0x9e3779b97f4a7c15U);
  uint64_t high = hash_scramble(seed.high + low + hash_scramble(word ^ 0xd1b54a32d192ed03U));
  return (Fingerprint){low ^ (high >> 7 | high << 57), high};
}

static inline Fingerprint fingerprint_join(Fingerprint seed, Fingerprint other) {
  return fingerprint_word(fingerprint_word(seed, other.low), other.high);
}

static inline bool fingerprint_equal(Fingerprint a, Fingerprint b) {
  return a.low == b.low && a.high == b.high;
}

Fingerprint fingerprint_bytes(Fingerprint seed, const void *bytes, size_t length);
Fingerprint fingerprint_string(Fingerprint seed, const char *string);
