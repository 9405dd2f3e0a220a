// How runs, cores and answers are written into the cache. They name variables and formulas by
// fingerprint, so that another Logic can read them.
#pragma once

#include "check/cache.h"
#include "logic/formula.h"
#include "solve/answer.h"

// What a key is for. Records of different kinds about the same formulas have different keys.
typedef enum RecordKind {
  RECORD_ANSWER,
  RECORD_RUN,
  RECORD_CORE,
  RECORD_RUNS_OF_GOAL,
  RECORD_CORES_OF_GOAL,
  RECORD_STEADY_RUN,
  RECORD_GROUP_REPLY,
  RECORD_PREFIX_REPLY,
  RECORD_NEEDED,
  RECORD_TWINS,
} RecordKind;

// The order of the formulas does not matter.
Fingerprint record_key(RecordKind kind, const Formula *const *formulas, size_t count);

typedef struct AnswerRecord {
  AnswerKind kind;
  UnknownCause cause;
  double seconds;      // That were spent in vain, if the cause is the budget.
  Fingerprint support; // The key of the run or core.
} AnswerRecord;

bool record_get_answer(Cache *cache, Fingerprint key, AnswerRecord *answer);

// An answer without a run, whose core is in positions that the key fixes.
void record_put_reply(Cache *cache, Fingerprint key, AnswerKind kind, const Indices *core);
// Unknown if it is gone. The caller frees the core.
AnswerKind record_get_reply(Cache *cache, Fingerprint key, Indices *core);

Fingerprint record_put_run(Cache *cache, const Run *run);
// Lists only the variables that the Logic has and that leave their default. NULL if it is gone.
Run *record_get_run(Cache *cache, const Logic *logic, Fingerprint key);

// These name a variable by its rank among the given ones, so the run can be read over others.
void record_put_ranked_run(Cache *cache, Fingerprint key, const Run *run,
                           const Variables *variables);
Run *record_get_ranked_run(Cache *cache, Fingerprint key, const Variables *variables);

Fingerprint record_put_core(Cache *cache, const Formula *const *formulas, const Indices *core);
// Empty if it is gone, or if the Logic lacks one of the formulas. The caller frees the vector.
Formulas record_get_core(Cache *cache, const Logic *logic, Fingerprint key);

// A short list of keys, latest first.
enum { RECORD_LIST_LENGTH = 6 };

typedef struct KeyList {
  Fingerprint keys[RECORD_LIST_LENGTH];
  size_t count;
} KeyList;

KeyList record_get_list(Cache *cache, Fingerprint key);
void record_add_to_list(Cache *cache, Fingerprint key, Fingerprint added);
