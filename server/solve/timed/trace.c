#include "solve/timed/trace.h"

Trace trace_new(Run *word, Facts *facts, const FactList *asked) {
  return (Trace){word, facts, asked, evaluator_new(word, NULL)};
}

void trace_free(Trace *trace) {
  evaluator_delete(trace->evaluator);
  run_delete(trace->word);
  arena_free(&trace->arena);
  map_free(&trace->distances);
}

bool trace_holds(Trace *trace, const Formula *formula, size_t position) {
  return evaluator_at(trace->evaluator, formula, run_step_at(trace->word, position)) == TRUTH_TRUE;
}

const Handover *trace_handover(Trace *trace, const Locator *locator, size_t position) {
  for (size_t i = 0; i < locator->handover_count; i++)
    if (trace_holds(trace, locator->handovers[i].guard, position))
      return &locator->handovers[i];
  return NULL;
}

// For each stored step, how many positions ahead the moment is.
static const size_t *distances_of(Trace *trace, const Locator *locator) {
  size_t *distances = map_get(&trace->distances, key_pointer(locator));
  if (distances)
    return distances;
  const Run *word = trace->word;
  distances = ARENA_ARRAY(&trace->arena, size_t, word->step_count);
  map_put(&trace->distances, key_pointer(locator), distances);
  distances[word->loop] = TRACE_NEVER;
  // The first pass settles the loop's first step, which the second needs.
  for (int pass = 0; pass < 2; pass++) {
    for (size_t step = word->step_count; step-- > (pass ? 0 : word->loop);) {
      const Handover *handover = trace_handover(trace, locator, step);
      size_t rest =
          handover ? distances_of(trace, handover->next)[run_successor(word, step)] : TRACE_NEVER;
      distances[step] = rest != TRACE_NEVER                        ? rest + 1
                        : trace_holds(trace, locator->found, step) ? 0
                                                                   : TRACE_NEVER;
    }
  }
  return distances;
}

size_t trace_moment(Trace *trace, const Locator *locator, size_t position) {
  size_t distance = distances_of(trace, locator)[run_step_at(trace->word, position)];
  return distance == TRACE_NEVER ? TRACE_NEVER : position + distance;
}
