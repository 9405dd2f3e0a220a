// Answers "do these formulas have a common run?" as cheaply as it can: from the cache, from a core
// that they contain, by evaluating runs found before, and only then with the solver. Which way it
// went shows in the run or core that comes back, and never in the kind of answer.
#pragma once

#include "base/backoff.h"
#include "check/ask/pool.h"
#include "check/ask/shapes.h"
#include "check/cache.h"
#include "solve/solver.h"

// Why questions went unanswered since this was last cleared.
typedef struct Doubt {
  bool any;
  bool starved; // More time might settle one.
  bool loose;   // A set that should be minimal has a member that may not be needed.
  UnknownCause cause;
} Doubt;

typedef struct Oracle {
  Logic *logic;
  Cache *cache;
  Budget budget; // For the next questions; the caller sets it.
  Doubt doubt;
  size_t solver_calls;
  Supports supports;
  Shapes shapes;
  Solver *solver; // Made when it is first needed.
  Pool pool;
  Sample *idle;      // Nothing ever happens in it.
  Backoff mirroring; // See mirror.h.
  Backoff narrowing; // Of large questions to a part, which fails where all formulas bear on all.
} Oracle;

typedef struct Question {
  // The first is the goal, which is what sets this question apart from others. Runs and cores are
  // filed under it, and tried again when the rest have changed.
  const Formula *const *formulas;
  size_t count;
  Sample *near;   // A run that satisfies most of the formulas, or NULL.
  bool skips_run; // The reply need not have one.
} Question;

typedef struct Reply {
  AnswerKind kind;
  Sample *sample;                  // If satisfiable, unless the question skips it.
  Indices core;                    // If unsatisfiable: ascending positions. It need not be minimal.
  const struct Backdrop *backdrop; // If the sample is only a patch on this.
} Reply;

// The Logic and the cache must outlive it.
Oracle *oracle_new(Logic *logic, Cache *cache, const Budget *budget);
void oracle_delete(Oracle *oracle);

// The caller frees the reply.
Reply oracle_ask(Oracle *oracle, Question question);
void reply_free(Reply *reply);
// Drops the first `fixed` formulas from the core, and names the others by `positions`, ascending.
void reply_move_core(Reply *reply, size_t fixed, const size_t *positions);
// Whether this very question has been answered before.
bool oracle_remembers(Oracle *oracle, Question question);
AnswerKind oracle_decide(Oracle *oracle, Question question);
AnswerKind oracle_decide_one(Oracle *oracle, const Formula *formula);
// Unsatisfiable if every run of the premise satisfies the conclusion.
AnswerKind oracle_refute(Oracle *oracle, const Formula *premise, const Formula *conclusion);
void oracle_note_doubt(Oracle *oracle, UnknownCause cause);
