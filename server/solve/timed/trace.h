// A word of the untimed engine, read as positions that are yet to be given times. Positions count
// on through the turns of its loop.
#pragma once

#include "logic/evaluate.h"
#include "solve/timed/facts.h"

#define TRACE_NEVER SIZE_MAX

typedef struct Trace {
  Run *word;
  Facts *facts;
  const FactList *asked;
  Evaluator *evaluator;
  Arena arena;
  Map distances;
} Trace;

// Takes the word over.
Trace trace_new(Run *word, Facts *facts, const FactList *asked);
void trace_free(Trace *trace);

static inline size_t trace_period(const Trace *trace) {
  return run_period(trace->word);
}
bool trace_holds(Trace *trace, const Formula *formula, size_t position);
// NULL if the locator's moment is here, or lost.
const Handover *trace_handover(Trace *trace, const Locator *locator, size_t position);
// The position of the locator's moment, or TRACE_NEVER.
size_t trace_moment(Trace *trace, const Locator *locator, size_t position);
