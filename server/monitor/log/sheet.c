// The header is the first line that, under some delimiter, names every signal that is needed.
// Lines above it are a title.
#include "monitor/log/sheet.h"

#include "monitor/log/stray.h"

#include <string.h>

enum { FOLLOWERS_OF_HEADER = 3 };

static void header_free(Header *header) {
  text_free(&header->text);
  VECTOR_FREE(&header->names);
  VECTOR_FREE(&header->columns);
}

void sheet_free(Sheet *sheet) {
  header_free(&sheet->header);
  VECTOR_FREE(&sheet->cells);
}

// Some tools write the header as a comment.
static Header header_of(Recorder *recorder, Cell record, char delimiter, uint64_t line) {
  Header header = {.delimiter = delimiter, .line = line};
  size_t length = 0;
  text_add_bytes(&header.text, record.bytes, record.length);
  Cell own = {text_string(&header.text), record.length};
  cell_take(&own, "#");
  csv_split(own, true, delimiter, &header.names, &length);
  for (size_t i = 0; i < header.names.count; i++) {
    csv_join_name(&header.names, i);
    VECTOR_PUSH(&header.columns, recorder_column(recorder, header.names.items[i]));
    header.known += VECTOR_LAST(&header.columns).kind != COLUMN_UNKNOWN;
  }
  return header;
}

// Whether a line after the first has at least so many known names.
static bool hides_header(Recorder *recorder, Cell record, char delimiter, size_t known) {
  bool hides = false;
  while (!hides && (record = cell_next_line(record)).length) {
    Header inner = header_of(recorder, cell_first_line(record), delimiter, 0);
    hides = inner.known >= known;
    header_free(&inner);
  }
  return hides;
}

// Takes in the further lines of the header's record, unless its quote seems to be a stray one.
static void extend_header(Header *header, Recorder *recorder, Cell record, bool is_ragged) {
  Header whole = header_of(recorder, record, header->delimiter, header->line);
  bool is_stray = hides_header(recorder, record, whole.delimiter, whole.known + !is_ragged) ||
                  (is_ragged && stray_hides_rows(&whole, recorder, record));
  header_free(is_stray ? &whole : header);
  if (!is_stray)
    *header = whole;
}

// The line under the delimiter that gives most names. A quote may go past the line only after a
// name, since a title can have a stray one, and never in a comment. False if more text is needed.
static bool best_header(Sheet *sheet, Recorder *recorder, Rest rest, Header *best) {
  size_t line = cell_line_length(rest.text), length = 0;
  *best = (Header){0};
  if (line == rest.text.length && !rest.is_all)
    return false;
  bool has_hash = stray_starts_with_hash(cell_first_line(rest.text));
  for (const char *delimiter = ",;\t|"; *delimiter; delimiter++) {
    Header own = header_of(recorder, (Cell){rest.text.bytes, line}, *delimiter, rest.line);
    CsvResult result = own.known && !has_hash
                           ? csv_split(rest.text, rest.is_all, *delimiter, &sheet->cells, &length)
                           : CSV_OPEN_QUOTE;
    if ((result == CSV_RECORD || result == CSV_RAGGED) && length > line)
      extend_header(&own, recorder, (Cell){rest.text.bytes, length}, result == CSV_RAGGED);
    bool is_better = !best->delimiter || own.known > best->known;
    header_free(is_better ? best : &own);
    *best = is_better ? own : *best;
    if (result == CSV_UNFINISHED)
      return false;
  }
  return true;
}

static bool claim_columns(const Header *header, Recorder *recorder) {
  for (Slot *slot = recorder->slots; slot <= recorder_event_slot(recorder); slot++)
    slot->column = 0;
  recorder_begin(recorder);
  bool is_fine = true;
  for (size_t i = 0; is_fine && i < header->columns.count; i++)
    is_fine = recorder_claim(recorder, header->columns.items[i], header->names.items[i], i + 1);
  return is_fine && recorder_check_complete(recorder, "the header has no column for");
}

static void skip_unknown_columns(const Header *header, Recorder *recorder) {
  text_free(&recorder->skipped_columns.list);
  recorder->skipped_columns = (Skipped){0};
  for (size_t i = 0; i < header->columns.count; i++)
    if (header->columns.items[i].kind == COLUMN_UNKNOWN)
      recorder_skip_column(recorder, header->names.items[i]);
}

void sheet_refuse(Sheet *sheet, Recorder *recorder) {
  if (sheet->header.known) {
    claim_columns(&sheet->header, recorder);
    skip_unknown_columns(&sheet->header, recorder);
  } else {
    text_add(recorder_fail(recorder, 0),
             sheet->titles
                 ? "no line is a header that names the spec's signals, `time` or "
                   "`event`. A log is CSV with a header, or has one JSON object on each line"
                 : "the log is empty");
  }
  recorder->fault.line = sheet->header.known ? sheet->header.line : 0;
  recorder->fault.row = 0;
}

// Takes the candidate over.
static void keep_header(Sheet *sheet, Recorder *recorder, Header *candidate) {
  header_free(&sheet->header);
  sheet->header = *candidate;
  sheet->followers = 0;
  sheet->has_header = claim_columns(&sheet->header, recorder);
  if (!sheet->has_header)
    return;
  skip_unknown_columns(&sheet->header, recorder);
  recorder->has_time = recorder_time_slot(recorder)->column > 0;
  recorder->style.likely = candidate->delimiter == ','   ? '.'
                           : candidate->delimiter == ';' ? ','
                                                         : 0;
}

// A live log is not kept waiting once an incomplete header is followed by data.
static Taken pass_title(Sheet *sheet, Recorder *recorder, Cell line) {
  size_t length = 0;
  sheet->titles++;
  if (sheet->header.known) {
    csv_split(line, true, sheet->header.delimiter, &sheet->cells, &length);
    bool is_alike = sheet->cells.count == sheet->header.names.count;
    sheet->followers = is_alike && sheet->header.known > 1 ? sheet->followers + 1 : 0;
  }
  if (sheet->followers < FOLLOWERS_OF_HEADER && sheet->titles <= LOG_MOST_TITLE_LINES)
    return TAKEN_OTHER;
  sheet_refuse(sheet, recorder);
  return TAKEN_FAULT;
}

static bool is_blank(const Cells *cells) {
  VECTOR_EACH (cell, cells)
    if (cell->length)
      return false;
  return true;
}

// Too few cells are fine only if nothing but an event or an unknown column is left out.
static bool check_width(const Sheet *sheet, Recorder *recorder) {
  const Header *header = &sheet->header;
  size_t have = sheet->cells.count, want = header->columns.count;
  for (size_t i = have < want ? have : want; i < have || i < want; i++) {
    ColumnKind kind = i < want ? header->columns.items[i].kind : COLUMN_UNKNOWN;
    if (i < want ? kind != COLUMN_SIGNAL && kind != COLUMN_TIME : !sheet->cells.items[i].length)
      continue;
    Text *message = recorder_fail(recorder, i + 1);
    text_format(message, "the row has %zu cell%s, but the header has %zu", have,
                have == 1 ? "" : "s", want);
    if (have > want && header->delimiter == ',')
      text_add(message, ". A cell with a comma in it, such as a decimal comma, needs quotes");
    return false;
  }
  return true;
}

static bool read_row(Sheet *sheet, Recorder *recorder, LogRow *row) {
  const Header *header = &sheet->header;
  const Cells *cells = &sheet->cells;
  if (!check_width(sheet, recorder))
    return false;
  recorder_begin(recorder);
  for (size_t i = 0; i < cells->count && i < header->columns.count; i++)
    if (!recorder_read(recorder, header->columns.items[i], header->names.items[i], i + 1,
                       cells->items[i]))
      return false;
  return recorder_finish(recorder, row);
}

// A spreadsheet's error, such as #REF!, stands in a row of the right width.
static bool is_comment(const Sheet *sheet) {
  Cell first = sheet->cells.items[0];
  if (sheet->cells.count != sheet->header.columns.count)
    return cell_take(&first, "#");
  return sheet->header.columns.items[0].kind != COLUMN_UNKNOWN && cell_take(&first, "# ");
}

// As in logs that were joined end to end.
static bool repeats_header(const Sheet *sheet, Cell record) {
  Cell header = cell_trim((Cell){sheet->header.text.bytes, sheet->header.text.length});
  record = cell_trim(record);
  return record.length == header.length && memcmp(record.bytes, header.bytes, header.length) == 0;
}

static Taken take_record(Sheet *sheet, Recorder *recorder, Cell record, LogRow *row) {
  if (is_blank(&sheet->cells)) {
    // Without time, empty cells are also how a log says that a step changes nothing.
    bool is_step = !recorder->has_time && (recorder->rows || !recorder->signals.exact.count) &&
                   sheet->cells.count == sheet->header.columns.count &&
                   (sheet->cells.count > 1 || cell_trim(record).length);
    if (!is_step)
      return TAKEN_OTHER;
    if (!recorder->first_empty_row)
      recorder->first_empty_row = recorder->rows + 1;
  }
  size_t event = recorder_event_slot(recorder)->column;
  if (event && event < sheet->cells.count)
    csv_join_name(&sheet->cells, event - 1);
  if (is_comment(sheet) || (event && repeats_header(sheet, record)))
    return TAKEN_OTHER;
  if (read_row(sheet, recorder, row))
    return TAKEN_ROW;
  return repeats_header(sheet, record) ? TAKEN_OTHER : TAKEN_FAULT;
}

// The record is well formed, so it is read as it is written.
static void note_doubt(Recorder *recorder, uint64_t line) {
  if (!recorder->first_doubtful_line)
    recorder->first_doubtful_line = line;
}

static Taken take_below_header(Sheet *sheet, Recorder *recorder, Rest rest, LogRow *row,
                               size_t *length) {
  const Header *header = &sheet->header;
  Remark remark = stray_find_remark(header, recorder, rest);
  if (remark != REMARK_NONE) {
    *length = cell_line_length(rest.text);
    return remark == REMARK_FOUND ? TAKEN_OTHER : TAKEN_NOTHING;
  }
  CsvResult result = csv_split(rest.text, rest.is_all, header->delimiter, &sheet->cells, length);
  if (result == CSV_UNFINISHED)
    return TAKEN_NOTHING;
  if (result == CSV_OPEN_QUOTE) {
    text_add(recorder_fail(recorder, sheet->cells.count + 1), "a quote is never closed");
    return TAKEN_FAULT;
  }
  Cell record = {rest.text.bytes, *length};
  if (memchr(record.bytes, '"', record.length) && stray_hides_rows(header, recorder, record)) {
    if (result == CSV_RAGGED) {
      text_add(recorder_fail(recorder, 0),
               "a quote is left open, and takes in the rows below it. Close or remove it");
      return TAKEN_FAULT;
    }
    note_doubt(recorder, rest.line);
  }
  return take_record(sheet, recorder, record, row);
}

Taken sheet_take(Sheet *sheet, Recorder *recorder, Rest rest, LogRow *row, size_t *length) {
  // A title can name a column by chance, so until the first row a better header may come.
  if (!recorder->rows) {
    Header candidate;
    bool is_whole = best_header(sheet, recorder, rest, &candidate);
    Cell record = {rest.text.bytes, candidate.text.length};
    *length = cell_line_length(rest.text);
    if (is_whole && candidate.known > sheet->header.known) {
      keep_header(sheet, recorder, &candidate);
      if (!sheet->has_header)
        return TAKEN_OTHER;
      *length = record.length;
      if (stray_hides_rows(&sheet->header, recorder, record))
        note_doubt(recorder, rest.line);
      return TAKEN_OTHER;
    }
    header_free(&candidate);
    if (!is_whole)
      return TAKEN_NOTHING;
    if (!sheet->has_header)
      return pass_title(sheet, recorder, (Cell){rest.text.bytes, *length});
  }
  return take_below_header(sheet, recorder, rest, row, length);
}
