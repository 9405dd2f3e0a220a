#include "monitor/log/csv.h"

#include <string.h>

enum { MOST_INDICES = 16 };

// The closing quote, or the end of the text. Two quotes in a row are part of the cell.
static size_t closing_quote(Cell text, size_t at) {
  for (at++; at < text.length; at++) {
    if (text.bytes[at] != '"')
      continue;
    if (at + 1 == text.length || text.bytes[at + 1] != '"')
      break;
    at++;
  }
  return at;
}

static size_t cell_end(Cell text, size_t at, char delimiter) {
  while (at < text.length && text.bytes[at] != delimiter && text.bytes[at] != '\n' &&
         text.bytes[at] != '\r')
    at++;
  return at;
}

CsvResult csv_split(Cell text, bool is_all, char delimiter, Cells *cells, size_t *length) {
  cells->count = 0;
  for (size_t start = 0;; start = *length + 1) {
    *length = cell_end(text, start, delimiter);
    Cell cell = cell_clean((Cell){text.bytes + start, *length - start});
    if (cell.length && cell.bytes[0] == '"') {
      size_t opening = (size_t)(cell.bytes - text.bytes), closing = closing_quote(text, opening);
      if (closing == text.length)
        return is_all ? CSV_OPEN_QUOTE : CSV_UNFINISHED;
      *length = cell_end(text, closing, delimiter);
      cell = cell_trim((Cell){cell.bytes, *length - opening});
      if (cell.length == closing - opening + 1)
        cell = cell_clean((Cell){cell.bytes + 1, cell.length - 2});
    }
    VECTOR_PUSH(cells, cell);
    if (*length == text.length)
      return is_all ? CSV_RECORD : CSV_UNFINISHED;
    if (text.bytes[*length] != delimiter)
      return CSV_RECORD;
  }
}

static bool has(Cell cell, char byte) {
  return memchr(cell.bytes, byte, cell.length) != NULL;
}

void csv_join_name(Cells *cells, size_t index) {
  Cell *items = cells->items;
  if (!has(items[index], '(') || has(items[index], ')'))
    return;
  for (size_t last = index + 1; last < cells->count && last < index + MOST_INDICES; last++) {
    if (has(items[last], '(') || !items[last].length)
      return;
    if (items[last].bytes[items[last].length - 1] != ')')
      continue;
    items[index].length = (size_t)(items[last].bytes - items[index].bytes) + items[last].length;
    memmove(items + index + 1, items + last + 1, (cells->count - last - 1) * sizeof *items);
    cells->count -= last - index;
    return;
  }
}
