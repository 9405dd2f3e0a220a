#include "monitor/timed/sampler.h"

enum { POSITIVE = 1, NEGATIVE = 2 };

typedef struct Survey {
  Sampler *sampler;
  Duties *duties;
  Map seen;
} Survey;

static int ascending(const void *a, const void *b) {
  return rational_compare(*(const Rational *)a, *(const Rational *)b);
}

static bool add_delays(Survey *survey, const Formula *operand) {
  Sampler *sampler = survey->sampler;
  if (map_has(&sampler->delays, key_pointer(operand)))
    return true;
  Delays delays = {0};
  bool fits = evaluator_critical_delays(survey->duties->reader, operand, &delays);
  qsort(delays.items, delays.count, sizeof *delays.items, ascending);
  Times *times = ARENA_NEW(&sampler->arena, Times);
  times->items = ARENA_ARRAY(&sampler->arena, Ticks, delays.count);
  VECTOR_EACH (delay, &delays) {
    fits = fits && ticks_hold(*delay);
    if (fits && (!times->count || VECTOR_LAST(times) != ticks_of(*delay)))
      times->items[times->count++] = ticks_of(*delay);
  }
  if (fits && VECTOR_LAST(times) > sampler->horizon)
    sampler->horizon = VECTOR_LAST(times);
  map_put(&sampler->delays, key_pointer(operand), times);
  VECTOR_FREE(&delays);
  return fits;
}

// Samples can miss a witness, so a positive `eventually` can come out false, and only false.
static bool visit(Survey *survey, const Formula *formula, unsigned polarity) {
  if (!formula_is_timed(formula) || !map_add(&survey->seen, key_pair(formula->id, polarity)))
    return true;
  if (formula->kind == FORMULA_EVENTUALLY && formula_is_timed(formula->operands[0])) {
    survey->sampler->may_misjudge[false] |= polarity & POSITIVE;
    survey->sampler->may_misjudge[true] |= (polarity & NEGATIVE) != 0;
    if (!add_delays(survey, formula->operands[0]))
      return false;
  }
  if (formula->kind == FORMULA_IFF)
    polarity = POSITIVE | NEGATIVE;
  if (formula->kind == FORMULA_NOT && polarity != (POSITIVE | NEGATIVE))
    polarity ^= POSITIVE | NEGATIVE;
  for (size_t i = 0; i < formula->operand_count; i++)
    if (!visit(survey, formula->operands[i], polarity))
      return false;
  return true;
}

bool sampler_prepare(Sampler *sampler, Duties *duties, const Formula *formula) {
  Survey survey = {sampler, duties};
  bool fits = bounds_fit(formula) && visit(&survey, formula, POSITIVE);
  map_free(&survey.seen);
  return fits;
}

void sampler_free(Sampler *sampler) {
  map_free(&sampler->delays);
  arena_free(&sampler->arena);
}
