#include "monitor/log/record.h"

#include "monitor/log/value.h"

#include <string.h>

enum { MISSING_SHOWN = 6 };

static size_t slot_count(const LogSchema *schema) {
  return schema->variables.count + 2;
}

Recorder recorder_new(const LogSchema *schema) {
  Recorder recorder = {schema, .slots = NEW_ARRAY(Slot, slot_count(schema))};
  for (size_t i = 0; i < schema->variables.count; i++) {
    const Variable *variable = schema->variables.items[i];
    lexicon_add(variable->kind == VARIABLE_EVENT ? &recorder.events : &recorder.signals,
                variable->name, i);
  }
  VECTOR_RESERVE(&recorder.readings, 1);
  return recorder;
}

void recorder_free(Recorder *recorder) {
  for (size_t i = 0; i < slot_count(recorder->schema); i++)
    lexicon_free(&recorder->slots[i].members);
  free(recorder->slots);
  lexicon_free(&recorder->signals);
  lexicon_free(&recorder->events);
  VECTOR_FREE(&recorder->readings);
  text_free(&recorder->skipped_columns.list);
  text_free(&recorder->skipped_events.list);
  text_free(&recorder->fault.message);
}

static Slot *slot_of(const Recorder *recorder, const Variable *signal) {
  const Variables *variables = &recorder->schema->variables;
  size_t low = 0, high = variables->count - 1;
  while (low < high) {
    size_t middle = low + (high - low) / 2;
    if (variables->items[middle]->id < signal->id)
      low = middle + 1;
    else
      high = middle;
  }
  return &recorder->slots[low];
}

// A signal called `Time` takes the column of just that spelling, and leaves `time` to the time.
Column recorder_column(Recorder *recorder, Cell name) {
  const Variables *variables = &recorder->schema->variables;
  Column column = {COLUMN_SIGNAL, lexicon_find(&recorder->signals, name)};
  const char *own = column.slot < LEXICON_SEVERAL ? variables->items[column.slot]->name : NULL;
  if (own && strlen(own) == name.length && memcmp(own, name.bytes, name.length) == 0)
    return column;
  if (cell_is(name, "event"))
    return (Column){COLUMN_EVENT, variables->count + 1};
  if (time_column_is_named(name, &column.unit) && (!own || cell_is(name, "time")))
    return (Column){COLUMN_TIME, variables->count, column.unit};
  if (!own)
    column.kind = column.slot == LEXICON_NONE ? COLUMN_UNKNOWN : COLUMN_AMBIGUOUS;
  return column;
}

static void skip(Skipped *skipped, Cell name) {
  if (skipped->count > SKIPPED_SHOWN)
    return;
  Fingerprint own = fingerprint_bytes((Fingerprint){0}, name.bytes, name.length);
  for (size_t i = 0; i < skipped->count; i++)
    if (fingerprint_equal(skipped->shown[i], own))
      return;
  if (skipped->count++ == SKIPPED_SHOWN) {
    text_add(&skipped->list, " and more");
    return;
  }
  skipped->shown[skipped->count - 1] = own;
  text_add(&skipped->list, skipped->count > 1 ? ", " : "");
  cell_write_quoted(&skipped->list, name);
}

void recorder_skip_column(Recorder *recorder, Cell name) {
  if (!name.length)
    return;
  skip(&recorder->skipped_columns, name);
  size_t event = lexicon_find(&recorder->events, name);
  if (event < LEXICON_SEVERAL)
    recorder->event_as_column = recorder->schema->variables.items[event];
}

Text *recorder_fail(Recorder *recorder, size_t position) {
  recorder->fault.row = recorder->rows + 1;
  recorder->fault.column = position;
  text_truncate(&recorder->fault.message, 0);
  return &recorder->fault.message;
}

void recorder_begin(Recorder *recorder) {
  recorder->records++;
  recorder->readings.count = 0;
  recorder->event = NULL;
}

bool recorder_claim(Recorder *recorder, Column column, Cell name, size_t position) {
  if (column.kind == COLUMN_UNKNOWN)
    return true;
  Slot *slot = column.kind == COLUMN_AMBIGUOUS ? NULL : &recorder->slots[column.slot];
  if (slot && slot->filled_in != recorder->records) {
    slot->filled_in = recorder->records;
    slot->column = position;
    return true;
  }
  Text *message = recorder_fail(recorder, position);
  cell_write_quoted(message, name);
  if (slot)
    text_format(message, " names the same as column %zu. Remove or rename one", slot->column);
  else
    text_add(message, " could be more than one signal. Write it in the letter case of the spec");
  return false;
}

static bool refuse_cell(Recorder *recorder, Cell name, size_t position, Cell cell,
                        const char *phrase) {
  Text *message = recorder_fail(recorder, position);
  cell_write_quoted(message, cell);
  text_add(message, " under ");
  cell_write_quoted(message, name);
  text_format(message, " %s", phrase);
  return false;
}

static const char *read_event(Recorder *recorder, Cell cell) {
  size_t found = lexicon_find(&recorder->events, cell);
  if (found == LEXICON_SEVERAL)
    return "could be more than one event. Write it in the letter case of the spec";
  if (found == LEXICON_NONE)
    skip(&recorder->skipped_events, cell);
  else
    recorder->event = recorder->schema->variables.items[found];
  return NULL;
}

static bool read_signal(Recorder *recorder, Column column, Cell name, size_t position, Cell cell) {
  Reading reading = {recorder->schema->variables.items[column.slot]};
  Text phrase = {0};
  if (value_read(reading.signal, cell, &recorder->slots[column.slot].members, &recorder->style,
                 &reading.value, &phrase)) {
    VECTOR_PUSH(&recorder->readings, reading);
    return true;
  }
  refuse_cell(recorder, name, position, cell, text_string(&phrase));
  text_free(&phrase);
  return false;
}

bool recorder_read(Recorder *recorder, Column column, Cell name, size_t position, Cell cell) {
  if (!recorder_claim(recorder, column, name, position))
    return false;
  if (!cell.length || column.kind == COLUMN_UNKNOWN) {
    if (column.kind == COLUMN_SIGNAL || column.kind == COLUMN_TIME)
      recorder->slots[column.slot].filled_in = recorder->records - 1;
    return true;
  }
  if (column.kind == COLUMN_SIGNAL)
    return read_signal(recorder, column, name, position, cell);
  const char *phrase = column.kind == COLUMN_EVENT
                           ? read_event(recorder, cell)
                           : time_column_read(&recorder->time, cell, column.unit, &recorder->style);
  return !phrase || refuse_cell(recorder, name, position, cell, phrase);
}

bool recorder_understands(Recorder *recorder, Column column, Cell cell) {
  if (!cell.length || column.kind == COLUMN_UNKNOWN || column.kind == COLUMN_AMBIGUOUS)
    return false;
  if (column.kind == COLUMN_EVENT)
    return lexicon_find(&recorder->events, cell) != LEXICON_NONE;
  NumberStyle style = recorder->style;
  if (column.kind == COLUMN_TIME) {
    TimeColumn time = recorder->time;
    return !time_column_read(&time, cell, column.unit, &style);
  }
  int64_t value = 0;
  Text phrase = {0};
  bool is_value = value_read(recorder->schema->variables.items[column.slot], cell,
                             &recorder->slots[column.slot].members, &style, &value, &phrase);
  text_free(&phrase);
  return is_value;
}

bool recorder_check_complete(Recorder *recorder, const char *lacks) {
  const LogSchema *schema = recorder->schema;
  Text *message = &recorder->fault.message;
  size_t missing = 0;
  VECTOR_EACH (variable, &schema->needed) {
    const Slot *slot = slot_of(recorder, *variable);
    if ((*variable)->kind == VARIABLE_EVENT || slot->filled_in == recorder->records)
      continue;
    if (!missing)
      text_format(recorder_fail(recorder, slot->column), "%s ", lacks);
    if (missing++ < MISSING_SHOWN)
      text_format(message, "%s`%s`", missing > 1 ? ", " : "", (*variable)->name);
  }
  if (missing > MISSING_SHOWN)
    text_format(message, " and %zu more", missing - MISSING_SHOWN);
  if (missing || !schema->timed_item ||
      recorder_time_slot(recorder)->filled_in == recorder->records)
    return !missing;
  text_format(recorder_fail(recorder, recorder_time_slot(recorder)->column),
              "%s `time`, which %s needs for its time bounds", lacks, schema->timed_item);
  return false;
}

bool recorder_finish(Recorder *recorder, LogRow *row) {
  const Slot *time = recorder_time_slot(recorder);
  bool has_time = time->filled_in == recorder->records;
  if (!recorder->rows && !recorder_check_complete(recorder, "the first row gives no value for"))
    return false;
  if (!recorder->rows)
    recorder->has_time |= has_time;
  if (has_time != recorder->has_time) {
    text_add(recorder_fail(recorder, time->column),
             has_time ? "this row has a time, but the first has none" : "this row has no time");
    return false;
  }
  recorder->rows++;
  *row = (LogRow){recorder->time.latest, recorder->event, recorder->readings.items,
                  recorder->readings.count};
  return true;
}
