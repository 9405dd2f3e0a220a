#include "monitor/log/stray.h"

// An event such as `send(1, 2)` is split into this many cells at most.
enum { SPARE_CELLS = 16 };

// A line fits if it could be a row, and tells if it also has a time, a value or an event.
typedef enum Likeness { LIKENESS_NONE, LIKENESS_FITS, LIKENESS_TELLS } Likeness;

static void join_event(const Header *header, Cells *cells) {
  for (size_t i = 0; i < header->columns.count && i < cells->count; i++)
    if (header->columns.items[i].kind == COLUMN_EVENT)
      csv_join_name(cells, i);
}

// Of the first `count` columns.
static Likeness likeness_of_cells(const Header *header, Recorder *recorder, const Cells *cells,
                                  size_t count) {
  Likeness likeness = LIKENESS_FITS;
  for (size_t i = 0; i < count; i++) {
    Column column = header->columns.items[i];
    bool is_strict = column.kind == COLUMN_SIGNAL || column.kind == COLUMN_TIME;
    if (i < cells->count && recorder_understands(recorder, column, cells->items[i]))
      likeness = LIKENESS_TELLS;
    else if (is_strict && (i >= cells->count || cells->items[i].length))
      return LIKENESS_NONE;
  }
  return likeness;
}

static Likeness likeness_of(const Header *header, Recorder *recorder, Cell line) {
  Cells cells = {0};
  csv_split_line(line, header->delimiter, &cells);
  join_event(header, &cells);
  Likeness likeness = likeness_of_cells(header, recorder, &cells, header->columns.count);
  VECTOR_FREE(&cells);
  return likeness;
}

// Among the lines after the first that have a line end. Leaves the text at its last line if not.
static bool has_inner_row(const Header *header, Recorder *recorder, Cell *text) {
  for (*text = cell_next_line(*text); cell_line_length(*text) < text->length;
       *text = cell_next_line(*text))
    if (likeness_of(header, recorder, cell_first_line(*text)) == LIKENESS_TELLS)
      return true;
  return false;
}

// The last line of a true record has that record's last cells, and so may look like a row by
// itself.
bool stray_hides_rows(const Header *header, Recorder *recorder, Cell record) {
  Cell first = cell_first_line(record);
  if (first.length == record.length)
    return false;
  return has_inner_row(header, recorder, &record) ||
         (likeness_of(header, recorder, record) == LIKENESS_TELLS &&
          likeness_of(header, recorder, first) != LIKENESS_NONE);
}

static Remark judge_by_lines_below(const Header *header, Recorder *recorder, Rest rest,
                                   Cells *cells) {
  size_t width = header->columns.count, length = 0;
  CsvResult result = csv_split_some(rest.text, rest.is_all, header->delimiter, width + SPARE_CELLS,
                                    cells, &length);
  if (result == CSV_UNFINISHED)
    return has_inner_row(header, recorder, &rest.text) ? REMARK_FOUND : REMARK_UNFINISHED;
  Cell record = {rest.text.bytes, length};
  join_event(header, cells);
  bool is_remark =
      result == CSV_OPEN_QUOTE || cells->count != width ||
      has_inner_row(header, recorder, &record) ||
      (result == CSV_RAGGED && likeness_of(header, recorder, record) == LIKENESS_TELLS);
  return is_remark ? REMARK_FOUND : REMARK_NONE;
}

// `cells` are those before the open quote. Only an unknown column has a use for line ends.
static Remark judge(const Header *header, Recorder *recorder, Rest rest, Cells *cells) {
  const Column *columns = header->columns.items;
  Cell first = cells->items[0];
  join_event(header, cells);
  if (cells->count >= header->columns.count || columns[cells->count].kind != COLUMN_UNKNOWN ||
      (columns[0].kind != COLUMN_UNKNOWN && cell_take(&first, "# ")))
    return REMARK_FOUND;
  if (likeness_of_cells(header, recorder, cells, cells->count) == LIKENESS_TELLS)
    return REMARK_NONE;
  return judge_by_lines_below(header, recorder, rest, cells);
}

Remark stray_find_remark(const Header *header, Recorder *recorder, Rest rest) {
  if (cell_starts_with_digit(rest.text))
    return REMARK_NONE;
  Cell line = cell_first_line(rest.text);
  if (!stray_starts_with_hash(line))
    return REMARK_NONE;
  if (line.length == rest.text.length && !rest.is_all)
    return REMARK_UNFINISHED;
  Cells cells = {0};
  size_t length = 0;
  Remark remark = csv_split(line, true, header->delimiter, &cells, &length) == CSV_OPEN_QUOTE
                      ? judge(header, recorder, rest, &cells)
                      : REMARK_NONE;
  VECTOR_FREE(&cells);
  return remark;
}
