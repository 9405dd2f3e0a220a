// Splits delimited text into cells.
#pragma once

#include "monitor/log/cell.h"

typedef enum CsvResult { CSV_RECORD, CSV_UNFINISHED, CSV_OPEN_QUOTE } CsvResult;

// Reads the record at the start of the text into `cells`, cleaned, and gives its length without the
// line end. A quoted cell may hold delimiters and line ends. `is_all`: no more text will come.
CsvResult csv_split(Cell text, bool is_all, char delimiter, Cells *cells, size_t *length);

// Joins cell `index` with the next ones if they are one name with commas in it, like `link(1, 2)`.
void csv_join_name(Cells *cells, size_t index);
