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

// Names variables by their rank among `ranked`, unless that is NULL.
static Text bytes_of_run(const Run *run, const Variables *ranked) {
  Text bytes = {0};
  append(&bytes, &(RunHeader){run->step_count, run->loop}, sizeof(RunHeader));
  append(&bytes, run->durations, run->step_count * sizeof *run->durations);
  for (size_t i = 0; i < run->variable_count; i++) {
    const Variable *variable = run->variables[i];
    Fingerprint name =
        ranked ? key_pair(variables_rank(ranked, variable), 0) : variable->fingerprint;
    VECTOR_EACH (change, &run->columns[i])
      append(&bytes, &(Change){name, *change}, sizeof(Change));
  }
  return bytes;
}

Fingerprint record_put_run(Cache *cache, const Run *run) {
  Text bytes = bytes_of_run(run, NULL);
  return put_by_content(cache, RECORD_RUN, &bytes);
}

void record_put_ranked_run(Cache *cache, Fingerprint key, const Run *run,
                           const Variables *variables) {
  Text bytes = bytes_of_run(run, variables);
  cache_put(cache, key, bytes.bytes, bytes.length);
  text_free(&bytes);
}

typedef struct StoredRun {
  RunHeader *header; // Owns the rest. NULL if the run is gone.
  const Rational *durations;
  const Change *changes;
  size_t change_count;
} StoredRun;

static StoredRun stored_run(Cache *cache, Fingerprint key) {
  size_t size = 0;
  RunHeader *header = cache_get(cache, key, &size);
  if (!header)
    return (StoredRun){0};
  const Rational *durations = (const Rational *)(header + 1);
  size -= sizeof *header + header->step_count * sizeof *durations;
  return (StoredRun){header, durations, (const Change *)(durations + header->step_count),
                     size / sizeof(Change)};
}

static Run *idle_run(StoredRun stored, const Variables *variables) {
  Run *run =
      run_new(variables->items, variables->count, stored.header->step_count, stored.header->loop);
  memcpy(run->durations, stored.durations, run->step_count * sizeof *run->durations);
  return run;
}

Run *record_get_run(Cache *cache, const Logic *logic, Fingerprint key) {
  StoredRun stored = stored_run(cache, key);
  if (!stored.header)
    return NULL;
  const Change *end = stored.changes + stored.change_count;
  Variables variables = {0};
  for (const Change *at = stored.changes; at < end; at++) {
    const Variable *variable = logic_find_variable(logic, at->variable);
    if (variable && (!variables.count || VECTOR_LAST(&variables) != variable))
      VECTOR_PUSH(&variables, variable);
  }
  variables_sort(&variables);
  Run *run = idle_run(stored, &variables);
  for (const Change *at = stored.changes; at < end; at++) {
    const Variable *variable = logic_find_variable(logic, at->variable);
    if (variable)
      run_hold(run, variables_rank(&variables, variable), at->change.step, at->change.value);
  }
  VECTOR_FREE(&variables);
  free(stored.header);
  return run;
}

Run *record_get_ranked_run(Cache *cache, Fingerprint key, const Variables *variables) {
  StoredRun stored = stored_run(cache, key);
  if (!stored.header)
    return NULL;
  Run *run = idle_run(stored, variables);
  for (const Change *at = stored.changes; at < stored.changes + stored.change_count; at++)
    if (at->variable.low < variables->count)
      run_hold(run, at->variable.low, at->change.step, at->change.value);
  free(stored.header);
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
