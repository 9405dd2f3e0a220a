#include "logic/condense.h"

#include "base/indices.h"
#include "logic/support.h"

Rational *condense_times(const Run *run, Arena *arena) {
  Rational *times = ARENA_ARRAY(arena, Rational, run->step_count + 1);
  times[0] = RATIONAL_ZERO;
  for (size_t step = 0; step < run->step_count; step++)
    times[step + 1] = rational_add(times[step], run->durations[step]);
  return times;
}

// Where the stretches begin, and the last ends. A step with an event is a stretch by itself.
static Indices find_cuts(const Run *run, const Variables *variables) {
  Indices cuts = {0};
  VECTOR_PUSH(&cuts, 0);
  VECTOR_PUSH(&cuts, run->loop);
  VECTOR_PUSH(&cuts, run->step_count);
  VECTOR_EACH (variable, variables) {
    RunColumn column = run_changes(run, *variable);
    for (size_t i = 0; i < column.count; i++) {
      bool is_event = (*variable)->kind == VARIABLE_EVENT && column.items[i].value;
      size_t step = column.items[i].step;
      do
        VECTOR_PUSH(&cuts, step);
      while (is_event && ++step < run_change_end(run, &column, i));
    }
  }
  indices_sort_distinct(&cuts);
  return cuts;
}

// A lasting step takes in the alike ones before it. One of no length after it adds the point at its
// end, so stays unless the stretch goes on.
Run *condense_to(const Run *run, const Variables *variables, const Rational *times) {
  Indices cuts = find_cuts(run, variables), steps = {0};
  VECTOR(Rational) durations = {0};
  size_t loop = 0;
  bool is_valid = true;
  for (size_t i = 0; i + 1 < cuts.count && is_valid; i++) {
    size_t first = cuts.items[i], past = cuts.items[i + 1];
    loop = first == run->loop ? steps.count : loop;
    VECTOR_PUSH(&steps, first);
    if (!times)
      continue;
    Rational length = rational_subtract(times[past], times[first]);
    is_valid = rational_is_valid(length);
    VECTOR_PUSH(&durations, length);
    if (rational_sign(length) && !rational_sign(run->durations[past - 1])) {
      VECTOR_PUSH(&steps, first);
      VECTOR_PUSH(&durations, RATIONAL_ZERO);
    }
  }
  Run *condensed =
      is_valid ? run_select(run, variables->items, variables->count, steps.items, steps.count, loop)
               : NULL;
  if (condensed && !times)
    run_set_plain_durations(condensed);
  for (size_t i = 0; condensed && i < durations.count; i++)
    condensed->durations[i] = durations.items[i];
  VECTOR_FREE(&durations);
  VECTOR_FREE(&steps);
  VECTOR_FREE(&cuts);
  return condensed;
}

Run *condense_for(const Run *run, const Formula *formula, const Rational *times) {
  if (!condense_suits(formula))
    return NULL;
  Variables support = formula_support(&formula, 1);
  bool is_restless = false;
  VECTOR_EACH (variable, &support)
    is_restless |= run_changes(run, *variable).count * 2 > run->step_count;
  Run *condensed = is_restless ? NULL : condense_to(run, &support, times);
  VECTOR_FREE(&support);
  if (!condensed || condensed->step_count * 2 <= run->step_count)
    return condensed;
  run_delete(condensed);
  return NULL;
}
