// One bit for each position in a range. Words are aligned by position, so that rows over
// different ranges combine a word at a time. Bits outside the range mean nothing.
#pragma once

#include "base/arena.h"

#include <stdbool.h>
#include <stdint.h>

enum { ROW_WORD_BITS = 64 };

typedef struct Row {
  size_t first, end;
  size_t *skips; // For each word, the next that differs from it. Only in long, indexed rows.
  uint64_t words[];
} Row;

// All bits are clear.
Row *row_new(Arena *arena, size_t first, size_t end);
void row_set_range(Row *row, size_t first, size_t end);
// Gives each position the bit that `later`, over the same range, has so many positions on. The last
// so many get arbitrary bits.
void row_shift(Row *row, const Row *later, size_t shift);
// Makes row_find take constant time. The row may not change after it.
void row_index(Row *row, Arena *arena);
// The first position from `from` on with the value, or the row's end.
size_t row_find(const Row *row, bool value, size_t from);

static inline size_t row_word_count(const Row *row) {
  return (row->end - 1) / ROW_WORD_BITS - row->first / ROW_WORD_BITS + 1;
}
static inline size_t row_word_of(const Row *row, size_t position) {
  return position / ROW_WORD_BITS - row->first / ROW_WORD_BITS;
}
static inline bool row_get(const Row *row, size_t position) {
  return row->words[row_word_of(row, position)] >> position % ROW_WORD_BITS & 1;
}
static inline void row_put(Row *row, size_t position, bool value) {
  uint64_t *word = &row->words[row_word_of(row, position)];
  unsigned bit = position % ROW_WORD_BITS;
  *word = (*word & ~((uint64_t)1 << bit)) | (uint64_t)value << bit;
}
