#include "check/ask/records.h"

#include "base/text.h"

#include <string.h>

// Followed by the durations, and then by each column: a fingerprint and a value for each step.
typedef struct RunHeader {
  size_t step_count, loop;
} RunHeader;

Fingerprint record_key(RecordKind kind, const Formula *const *formulas, size_t count) {
  Fingerprint sum = {0};
  for (size_t i = 0; i < count; i++) {
    sum.low += formulas[i]->fingerprint.low;
    sum.high += formulas[i]->fingerprint.high;
  }
  return fingerprint_join(fingerprint_word((Fingerprint){0}, kind), sum);
}

static bool get_fixed(Cache *cache, Fingerprint key, void *record, size_t size) {
  size_t stored_size = 0;
  void *stored = cache_get(cache, key, &stored_size);
  bool found = stored && stored_size == size;
  if (found)
    memcpy(record, stored, size);
  free(stored);
  return found;
}

bool record_get_answer(Cache *cache, Fingerprint key, AnswerRecord *answer) {
  return get_fixed(cache, key, answer, sizeof *answer);
}

static Fingerprint put_by_content(Cache *cache, RecordKind kind, Text *bytes) {
  Fingerprint key = fingerprint_bytes(record_key(kind, NULL, 0), text_string(bytes), bytes->length);
  cache_put(cache, key, bytes->bytes, bytes->length);
  text_free(bytes);
  return key;
}

static void append(Text *bytes, const void *data, size_t size) {
  text_add_bytes(bytes, data, size);
}

Fingerprint record_put_run(Cache *cache, const Run *run) {
  Text bytes = {0};
  append(&bytes, &(RunHeader){run->step_count, run->loop}, sizeof(RunHeader));
  append(&bytes, run->durations, run->step_count * sizeof *run->durations);
  for (size_t column = 0; column < run->variable_count; column++) {
    if (run_is_idle(run, column))
      continue;
    append(&bytes, &run->variables[column]->fingerprint, sizeof(Fingerprint));
    for (size_t step = 0; step < run->step_count; step++)
      append(&bytes, &run_row(run, step)[column], sizeof(int64_t));
  }
  return put_by_content(cache, RECORD_RUN, &bytes);
}

typedef struct Column {
  const Variable *variable;
  const char *values;
} Column;

static int by_variable(const void *a, const void *b) {
  uint32_t left = ((const Column *)a)->variable->id, right = ((const Column *)b)->variable->id;
  return (left > right) - (left < right);
}

static Run *run_of_columns(RunHeader header, Column *columns, size_t count) {
  if (count)
    qsort(columns, count, sizeof *columns, by_variable);
  Variables variables = {0};
  for (size_t i = 0; i < count; i++)
    VECTOR_PUSH(&variables, columns[i].variable);
  Run *run = run_new(variables.items, count, header.step_count, header.loop);
  for (size_t i = 0; i < count; i++)
    for (size_t step = 0; step < header.step_count; step++)
      memcpy(&run_row(run, step)[i], columns[i].values + step * sizeof(int64_t), sizeof(int64_t));
  VECTOR_FREE(&variables);
  return run;
}

Run *record_get_run(Cache *cache, const Logic *logic, Fingerprint key) {
  size_t size = 0;
  char *bytes = cache_get(cache, key, &size);
  if (!bytes)
    return NULL;
  RunHeader header;
  memcpy(&header, bytes, sizeof header);
  size_t duration_size = header.step_count * sizeof(Rational);
  size_t column_size = sizeof(Fingerprint) + header.step_count * sizeof(int64_t);
  VECTOR(Column) columns = {0};
  for (size_t at = sizeof header + duration_size; at < size; at += column_size) {
    Fingerprint name;
    memcpy(&name, bytes + at, sizeof name);
    const Variable *variable = logic_find_variable(logic, name);
    if (variable)
      VECTOR_PUSH(&columns, (Column){variable, bytes + at + sizeof name});
  }
  Run *run = run_of_columns(header, columns.items, columns.count);
  memcpy(run->durations, bytes + sizeof header, duration_size);
  VECTOR_FREE(&columns);
  free(bytes);
  return run;
}

Fingerprint record_put_core(Cache *cache, const Formula *const *formulas, const Indices *core) {
  Text bytes = {0};
  VECTOR_EACH (position, core)
    append(&bytes, &formulas[*position]->fingerprint, sizeof(Fingerprint));
  return put_by_content(cache, RECORD_CORE, &bytes);
}

Formulas record_get_core(Cache *cache, const Logic *logic, Fingerprint key) {
  size_t size = 0;
  Fingerprint *members = cache_get(cache, key, &size);
  Formulas core = {0};
  for (size_t i = 0; i < size / sizeof *members; i++) {
    const Formula *member = logic_find_formula(logic, members[i]);
    if (!member) {
      VECTOR_FREE(&core);
      break;
    }
    VECTOR_PUSH(&core, member);
  }
  free(members);
  return core;
}

KeyList record_get_list(Cache *cache, Fingerprint key) {
  KeyList list = {0};
  get_fixed(cache, key, &list, sizeof list);
  return list;
}

void record_add_to_list(Cache *cache, Fingerprint key, Fingerprint added) {
  KeyList old = record_get_list(cache, key), list = {.keys = {added}, .count = 1};
  for (size_t i = 0; i < old.count && list.count < RECORD_LIST_LENGTH; i++)
    if (!fingerprint_equal(old.keys[i], added))
      list.keys[list.count++] = old.keys[i];
  cache_put(cache, key, &list, sizeof list);
}
