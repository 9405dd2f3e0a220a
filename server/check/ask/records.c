#include "check/ask/records.h"

#include "base/map.h"
#include "base/text.h"
#include "logic/support.h"

#include <string.h>

// Followed by the durations, and then by the changes of one variable after another.
typedef struct RunHeader {
  size_t step_count, loop;
} RunHeader;

typedef struct Change {
  Fingerprint variable;
  RunChange change;
} Change;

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

// The kind follows the core.
void record_put_reply(Cache *cache, Fingerprint key, AnswerKind kind, const Indices *core) {
  Indices words = {0};
  VECTOR_EACH (position, core)
    VECTOR_PUSH(&words, *position);
  VECTOR_PUSH(&words, kind);
  cache_put(cache, key, words.items, words.count * sizeof *words.items);
  VECTOR_FREE(&words);
}

AnswerKind record_get_reply(Cache *cache, Fingerprint key, Indices *core) {
  size_t size = 0, *words = cache_get(cache, key, &size);
  *core = (Indices){words, size / sizeof *words, size / sizeof *words};
  AnswerKind kind = words ? (AnswerKind)VECTOR_POP(core) : ANSWER_UNKNOWN;
  if (!core->count)
    VECTOR_FREE(core);
  return kind;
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
  for (size_t i = 0; i < run->variable_count; i++)
    VECTOR_EACH (change, &run->columns[i])
      append(&bytes, &(Change){run->variables[i]->fingerprint, *change}, sizeof(Change));
  return put_by_content(cache, RECORD_RUN, &bytes);
}

static Run *run_of_changes(const Logic *logic, RunHeader header, const Change *changes,
                           size_t count) {
  Variables variables = {0};
  for (size_t i = 0; i < count; i++) {
    const Variable *variable = logic_find_variable(logic, changes[i].variable);
    if (variable && (!variables.count || VECTOR_LAST(&variables) != variable))
      VECTOR_PUSH(&variables, variable);
  }
  variables_sort(&variables);
  Run *run = run_new(variables.items, variables.count, header.step_count, header.loop);
  for (size_t i = 0, column = 0; i < count; i++) {
    const Variable *variable = logic_find_variable(logic, changes[i].variable);
    if (variable && run_column(run, variable, &column))
      run_hold(run, column, changes[i].change.step, changes[i].change.value);
  }
  VECTOR_FREE(&variables);
  return run;
}

Run *record_get_run(Cache *cache, const Logic *logic, Fingerprint key) {
  size_t size = 0;
  RunHeader *header = cache_get(cache, key, &size);
  if (!header)
    return NULL;
  const Rational *durations = (const Rational *)(header + 1);
  const Change *changes = (const Change *)(durations + header->step_count);
  size -= sizeof *header + header->step_count * sizeof *durations;
  Run *run = run_of_changes(logic, *header, changes, size / sizeof *changes);
  memcpy(run->durations, durations, header->step_count * sizeof *durations);
  free(header);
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
