#include "solve/timed/pump.h"

#include <math.h>

enum { MOST_CANDIDATES = 6, MOST_POSITIONS = 200000, MOST_VALUES = 8 << 20, SLACK = 4 };

typedef struct Stretch {
  size_t start, end;
} Stretch;

typedef struct Pump {
  Trace *trace;
  const Constraints *cycle;
  const Formulas *formulas;
  size_t allowance;
} Pump;

size_t pump_allowance(const Trace *trace) {
  double longest_delay = 0, shortest_deadline = INFINITY;
  VECTOR_EACH (fact, trace->asked) {
    double bound =
        (double)(*fact)->bound.value.numerator / (double)(*fact)->bound.value.denominator;
    longest_delay = fmax(longest_delay, -bound);
    shortest_deadline = bound > 0 ? fmin(shortest_deadline, bound) : shortest_deadline;
  }
  double needed = SLACK * (double)trace->word->step_count * (1 + longest_delay / shortest_deadline);
  return (size_t)fmin(needed,
                      fmin(MOST_POSITIONS, MOST_VALUES / (double)trace->word->variable_count));
}

// The word with `copies` more of the stretch, in every turn if the stretch lies in the loop.
static Run *repeat(const Pump *pump, Stretch stretch, size_t copies) {
  const Run *word = pump->trace->word;
  size_t period = trace_period(pump->trace), length = stretch.end - stretch.start;
  bool in_loop = stretch.start >= word->loop && length < period;
  if (in_loop) {
    stretch.start = run_step_at(word, stretch.start);
    stretch.end = stretch.start + length;
  }
  size_t loop = in_loop ? (stretch.end > word->step_count ? stretch.end - period : word->loop)
                        : (stretch.end > word->loop ? stretch.end : word->loop);
  if (copies > pump->allowance || loop + period + copies * length > pump->allowance)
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

static bool can_repeat(const Pump *pump, Stretch stretch) {
  Run *word = repeat(pump, stretch, 2);
  if (!word)
    return false;
  Trace longer = trace_new(word, pump->trace->facts, pump->trace->asked);
  bool holds = true;
  for (size_t i = 0; holds && i < pump->formulas->count; i++)
    holds = trace_holds(&longer, pump->formulas->items[i], 0);
  holds = holds && deadlines_arrive(&longer);
  trace_free(&longer);
  return holds;
}

// Copies help if they take time inside a delay of the cycle and do not start that delay anew.
static bool would_help(const Pump *pump, Stretch stretch) {
  Trace *trace = pump->trace;
  VECTOR_EACH (delay, pump->cycle) {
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

static Run *pump_deadline(const Pump *pump, const Constraint *deadline) {
  Bound total = constraints_total(pump->cycle);
  Rational lacking = rational_divide(total.value, deadline->bound.value);
  if (!rational_is_valid(lacking))
    return NULL;
  size_t copies = (size_t)-rational_floor(lacking) + (lacking.denominator == 1 && total.strict);
  size_t start = deadline->from, end = deadline->to;
  Stretch stretches[] = {{start, end + 1}, {start, end}, {start + 1, end + 1}};
  for (size_t i = 0; i < COUNT_OF(stretches); i++)
    if (would_help(pump, stretches[i]) && can_repeat(pump, stretches[i]))
      return repeat(pump, stretches[i], copies);
  return NULL;
}

// The shortest delay goes first: pumping a longer one around it would copy the fault.
static const Constraints *innermost(const Contradictions *contradictions) {
  const Constraints *best = contradictions->items;
  Rational best_delay = RATIONAL_INVALID;
  VECTOR_EACH (cycle, contradictions) {
    Rational delay = RATIONAL_ZERO;
    VECTOR_EACH (constraint, cycle)
      if (rational_compare(constraint->bound.value, delay) < 0)
        delay = constraint->bound.value;
    if (!rational_is_valid(best_delay) || rational_compare(delay, best_delay) > 0) {
      best = cycle;
      best_delay = delay;
    }
  }
  return best;
}

Run *pump_trace(Trace *trace, const Contradictions *contradictions, const Formulas *formulas,
                size_t allowance) {
  Pump pump = {trace, innermost(contradictions), formulas, allowance};
  Run *pumped = NULL;
  size_t tried = 0;
  for (size_t i = 0; i < pump.cycle->count && !pumped && tried < MOST_CANDIDATES; i++) {
    const Constraint *deadline = &pump.cycle->items[i];
    if (deadline->fact && rational_sign(deadline->bound.value) > 0) {
      pumped = pump_deadline(&pump, deadline);
      tried++;
    }
  }
  return pumped;
}
