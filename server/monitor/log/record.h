// Builds rows from named cells, whatever the log's format, and says what is wrong with them.
#pragma once

#include "monitor/log/lexicon.h"
#include "monitor/log/log.h"
#include "monitor/log/time_column.h"

typedef enum ColumnKind {
  COLUMN_UNKNOWN,
  COLUMN_AMBIGUOUS,
  COLUMN_TIME,
  COLUMN_EVENT,
  COLUMN_SIGNAL,
} ColumnKind;

typedef struct Column {
  ColumnKind kind;
  size_t slot;   // Of a known column: the signal's index in the schema; time and event follow.
  TimeUnit unit; // Of the time.
} Column;

enum { SKIPPED_SHOWN = 5 };

// The first few names that the spec does not have.
typedef struct Skipped {
  Text list;
  Fingerprint shown[SKIPPED_SHOWN];
  size_t count; // At most one more than are shown.
} Skipped;

typedef struct Slot {
  uint64_t filled_in; // The number of the last record that had it.
  size_t column;      // Where, from 1.
  Lexicon members;
} Slot;

typedef struct Recorder {
  const LogSchema *schema;
  Lexicon signals, events;
  Slot *slots;
  uint64_t records; // Begun so far.
  uint64_t rows;    // Finished so far.
  VECTOR(Reading) readings;
  const Variable *event;
  bool has_time;
  TimeColumn time;
  NumberStyle style;
  Skipped skipped_columns, skipped_events;
  const Variable *event_as_column; // One that has a column of its own, which is skipped.
  uint64_t first_empty_row;
  uint64_t first_doubtful_line; // On which a quoted cell starts whose lines read as rows.
  LogFault fault;
} Recorder;

Recorder recorder_new(const LogSchema *schema);
void recorder_free(Recorder *recorder);

Column recorder_column(Recorder *recorder, Cell name);
void recorder_skip_column(Recorder *recorder, Cell name);
// Whether the cell is a time, a value or an event that the column could have next. Takes nothing.
bool recorder_understands(Recorder *recorder, Column column, Cell cell);

// A record is a header or a row. Each function that gives false has set the fault, but for its
// line.
void recorder_begin(Recorder *recorder);
// Notes that the record has the column, at `position` from 1.
bool recorder_claim(Recorder *recorder, Column column, Cell name, size_t position);
// The same, and takes its cell.
bool recorder_read(Recorder *recorder, Column column, Cell name, size_t position, Cell cell);
bool recorder_finish(Recorder *recorder, LogRow *row);
// Whether the record has every needed signal, and time if that is needed.
bool recorder_check_complete(Recorder *recorder, const char *lacks);
// Starts the fault's message anew. `position` may be 0.
Text *recorder_fail(Recorder *recorder, size_t position);

static inline Slot *recorder_time_slot(const Recorder *recorder) {
  return &recorder->slots[recorder->schema->variables.count];
}
static inline Slot *recorder_event_slot(const Recorder *recorder) {
  return recorder_time_slot(recorder) + 1;
}

// notes.c. As log_write_notes.
void recorder_write_notes(const Recorder *recorder, Text *out);
