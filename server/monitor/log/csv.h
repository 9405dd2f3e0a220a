// Splits delimited text into cells.
#pragma once

#include "monitor/log/cell.h"

typedef enum CsvResult {
  CSV_RECORD,
  CSV_RAGGED, // A record too, but a quote that spans lines closes in the middle of a cell.
  CSV_UNFINISHED,
  CSV_OPEN_QUOTE,
} CsvResult;

// Reads the record at the start of the text into `cells`, cleaned, and gives its length without the
// line end. A quoted cell may hold delimiters and line ends. `is_all`: no more text will come.
CsvResult csv_split(Cell text, bool is_all, char delimiter, Cells *cells, size_t *length);
// The same, but the record is taken to end after `most` cells.
CsvResult csv_split_some(Cell text, bool is_all, char delimiter, size_t most, Cells *cells,
                         size_t *length);
// Reads one line. A quote that it does not close is an ordinary character.
void csv_split_line(Cell line, char delimiter, Cells *cells);

// Joins cell `index` with the next ones if they are one name with commas in it, like `link(1, 2)`.
void csv_join_name(Cells *cells, size_t index);
