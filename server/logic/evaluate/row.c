#include "logic/evaluate/row.h"

enum { SHORT_ROW_WORDS = 8 };

Row *row_new(Arena *arena, size_t first, size_t end) {
  Row shape = {first, end};
  Row *row = arena_alloc(arena, 1, sizeof shape + row_word_count(&shape) * sizeof(uint64_t));
  *row = shape;
  return row;
}

void row_index(Row *row, Arena *arena) {
  size_t count = row_word_count(row);
  if (count <= SHORT_ROW_WORDS || row->skips)
    return;
  row->skips = ARENA_ARRAY(arena, size_t, count);
  for (size_t i = count; i-- > 0;)
    row->skips[i] = i + 1 < count && row->words[i + 1] == row->words[i] ? row->skips[i + 1] : i + 1;
}

void row_set_range(Row *row, size_t first, size_t end) {
  while (first < end) {
    size_t room = ROW_WORD_BITS - first % ROW_WORD_BITS,
           count = end - first < room ? end - first : room;
    row->words[row_word_of(row, first)] |= UINT64_MAX >> (ROW_WORD_BITS - count)
                                                             << first % ROW_WORD_BITS;
    first += count;
  }
}

void row_shift(Row *row, const Row *later, size_t shift) {
  size_t count = row_word_count(row), bits = shift % ROW_WORD_BITS;
  for (size_t to = 0, from = shift / ROW_WORD_BITS; from < count; to++, from++) {
    uint64_t above =
        bits && from + 1 < count ? later->words[from + 1] << (ROW_WORD_BITS - bits) : 0;
    row->words[to] = later->words[from] >> bits | above;
  }
}

size_t row_find(const Row *row, bool value, size_t from) {
  uint64_t flip = value ? 0 : UINT64_MAX;
  size_t index = row_word_of(row, from), count = row_word_count(row);
  uint64_t word = (row->words[index] ^ flip) & UINT64_MAX << from % ROW_WORD_BITS;
  while (!word) {
    index = row->skips && row->words[index] == flip ? row->skips[index] : index + 1;
    if (index == count)
      return row->end;
    word = row->words[index] ^ flip;
  }
  size_t found =
      (row->first / ROW_WORD_BITS + index) * ROW_WORD_BITS + (size_t)__builtin_ctzll(word);
  return found < row->end ? found : row->end;
}
