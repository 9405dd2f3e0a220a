// What a word is made of, for the scanner here and for the server's lexer.
#pragma once

#include "letters.h"

#include <stdbool.h>
#include <stddef.h>

static inline bool word_table_has(const uint32_t *bounds, size_t size, uint32_t c) {
  size_t low = 0;
  for (size_t high = size / sizeof *bounds; low < high;) {
    size_t middle = (low + high) / 2;
    if (bounds[middle] <= c)
      low = middle + 1;
    else
      high = middle;
  }
  return low % 2;
}

static inline bool word_starts_with(uint32_t c) {
  if (c < 0x80)
    return (c | 0x20) - 'a' < 26 || c == '_';
  return word_table_has(letter_bounds, sizeof letter_bounds, c);
}

// Persian and Indic words need the two joiners, U+200C and U+200D.
static inline bool word_continues_with(uint32_t c) {
  if (word_starts_with(c) || c - '0' < 10)
    return true;
  return c >= 0x80 && (c == 0x200C || c == 0x200D ||
                       word_table_has(mark_or_digit_bounds, sizeof mark_or_digit_bounds, c));
}

// The same characters as the first of `extras` in grammar.js.
static inline bool word_is_parted_by(uint32_t c) {
  if (c < 0x80)
    return c == ' ' || (c >= '\t' && c <= '\r');
  return c == 0xA0 || c == 0x1680 || (c >= 0x2000 && c <= 0x200B) || c == 0x2028 || c == 0x2029 ||
         c == 0x202F || c == 0x205F || c == 0x2060 || c == 0x3000 || c == 0xFEFF;
}
