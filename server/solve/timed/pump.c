#include "solve/timed/pump.h"

#include "solve/answer.h"

enum { MOST_CANDIDATES = 6, MOST_POSITIONS = 200000, MOST_VALUES = 8 << 20 };

typedef struct Stretch {
  size_t start, end;
} Stretch;

// The word with `copies` more of the stretch, in every turn if the stretch lies in the loop.
static Run *repeat(const Trace *trace, Stretch stretch, size_t copies) {
  const Run *word = trace->word;
  size_t period = trace_period(trace), length = stretch.end - stretch.start;
  bool in_loop = stretch.start >= word->loop && length < period;
  if (in_loop) {
    stretch.start = run_step_at(word, stretch.start);
    stretch.end = stretch.start + length;
  }
  size_t loop = in_loop ? (stretch.end > word->step_count ? stretch.end - period : word->loop)
                        : (stretch.end > word->loop ? stretch.end : word->loop);
  if (copies > MOST_POSITIONS || loop + period + copies * length > MOST_POSITIONS ||
      (loop + period + copies * length) * word->variable_count > MOST_VALUES)
    return NULL;
  Indices steps = {0};
  for (size_t position = 0; position < loop + period; position++) {
    for (size_t i = 0; position == stretch.start && i < copies * length; i++)
      VECTOR_PUSH(&steps, run_step_at(word, stretch.start + i % length));
    VECTOR_PUSH(&steps, run_step_at(word, position));
  }
  Run *result = run_select(word, word->variables, word->variable_count, steps.items, steps.count,
                           in_loop ? loop : loop + copies * length);
  VECTOR_FREE(&steps);
  return result;
}

static bool can_repeat(const Trace *trace, Stretch stretch, const Formulas *formulas) {
  Run *word = repeat(trace, stretch, 2);
  if (!word)
    return false;
  Trace longer = trace_new(word, trace->facts, trace->asked);
  bool holds = true;
  for (size_t i = 0; holds && i < formulas->count; i++)
    holds = trace_holds(&longer, formulas->items[i], 0);
  holds = holds && deadlines_arrive(&longer);
  trace_free(&longer);
  return holds;
}

// Copies help if they take time inside a delay of the cycle and do not start that delay anew.
static bool would_help(Trace *trace, const Constraints *cycle, Stretch stretch) {
  VECTOR_EACH (delay, cycle) {
    if (!delay->fact || delay->fact->to || delay->to >= stretch.start || delay->from < stretch.end)
      continue;
    bool lasts = false, restarts = false;
    for (size_t position = stretch.start; position < stretch.end; position++) {
      lasts |= !trace_holds(trace, trace->facts->instant, position);
      restarts |= trace_holds(trace, delay->fact->atom, position);
    }
    if (lasts && !restarts)
      return true;
  }
  return false;
}

static Run *pump_deadline(Trace *trace, const Constraints *cycle, const Constraint *deadline,
                          const Formulas *formulas) {
  Rational lacking = rational_divide(constraints_total(cycle).value, deadline->bound.value);
  if (!rational_is_valid(lacking))
    return NULL;
  int64_t copies = -rational_floor(lacking);
  if (lacking.denominator == 1 && constraints_total(cycle).strict)
    copies++;
  size_t start = deadline->from, end = deadline->to;
  Stretch stretches[] = {{start, end + 1}, {start, end}, {start + 1, end + 1}};
  for (size_t i = 0; i < COUNT_OF(stretches); i++)
    if (would_help(trace, cycle, stretches[i]) && can_repeat(trace, stretches[i], formulas))
      return repeat(trace, stretches[i], (size_t)copies);
  return NULL;
}

Run *pump_trace(Trace *trace, const Constraints *cycle, const Formulas *formulas) {
  Run *pumped = NULL;
  size_t tried = 0;
  for (size_t i = 0; i < cycle->count && !pumped && tried < MOST_CANDIDATES; i++) {
    const Constraint *deadline = &cycle->items[i];
    if (deadline->fact && rational_sign(deadline->bound.value) > 0) {
      pumped = pump_deadline(trace, cycle, deadline, formulas);
      tried++;
    }
  }
  return pumped;
}
