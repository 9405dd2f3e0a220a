// Tells a stray quote, which would take in the rows below it, from one that opens a cell of several
// lines. The sign is that those lines read as rows.
#pragma once

#include "monitor/log/csv.h"
#include "monitor/log/sheet.h"

// Whether a record of several lines also reads as several rows.
bool stray_hides_rows(const Header *header, Recorder *recorder, Cell record);

typedef enum Remark { REMARK_NONE, REMARK_FOUND, REMARK_UNFINISHED } Remark;

// Whether the text starts with a comment that leaves a quote open. A row can start with `#` too, so
// it may take the lines below to tell.
Remark stray_find_remark(const Header *header, Recorder *recorder, Rest rest);

static inline bool stray_starts_with_hash(Cell line) {
  line = cell_trim(line);
  return cell_take(&line, "#");
}
