#include "base/hash.h"

#include <string.h>

Fingerprint fingerprint_bytes(Fingerprint seed, const void *bytes, size_t length) {
  seed = fingerprint_word(seed, length);
  for (size_t at = 0; at < length; at += sizeof(uint64_t)) {
    uint64_t word = 0;
    memcpy(&word, (const char *)bytes + at, length - at < sizeof word ? length - at : sizeof word);
    seed = fingerprint_word(seed, word);
  }
  return seed;
}

Fingerprint fingerprint_string(Fingerprint seed, const char *string) {
  return fingerprint_bytes(seed, string, strlen(string));
}
