#include "logic/evaluate/condense.h"

#include "logic/support.h"

enum { FEWEST_STEPS = 16 };

typedef VECTOR(size_t) Numbers;

// Both have the same values and no event.
static bool alike(const Run *run, const Numbers *columns, size_t step, size_t other) {
  VECTOR_EACH (column, columns) {
    int64_t value = run_row(run, step)[*column];
    if (value != run_row(run, other)[*column] ||
        (value && run->variables[*column]->kind == VARIABLE_EVENT))
      return false;
  }
  return true;
}

// Appends the steps to keep from `start` up to `end`, with their durations in `durations`. A
// lasting step takes in the alike ones before it. One of no length after it adds the point at its
// end, so stays unless the stretch goes on.
static void keep(const Run *run, const Numbers *columns, size_t start, size_t end, Numbers *steps,
                 Rational *durations) {
  for (size_t first = start, past = start; first < end; first = past) {
    Rational length = run->durations[first];
    for (past = first + 1; past < end && alike(run, columns, first, past); past++)
      length = rational_add(length, run->durations[past]);
    durations[steps->count] = length;
    VECTOR_PUSH(steps, first);
    if (rational_sign(length) && !rational_sign(run->durations[past - 1])) {
      durations[steps->count] = RATIONAL_ZERO;
      VECTOR_PUSH(steps, first);
    }
  }
}

Run *condense_for(const Run *run, const Formula *formula) {
  if (run->step_count < FEWEST_STEPS || (formula->features & (HAS_NEXT | HAS_CHART)))
    return NULL;
  Variables support = formula_support(&formula, 1);
  Numbers columns = {0}, steps = {0};
  for (size_t i = 0, column = 0; i < support.count; i++)
    if (run_column(run, support.items[i], &column))
      VECTOR_PUSH(&columns, column);
  Rational *durations = NEW_ARRAY(Rational, run->step_count);
  keep(run, &columns, 0, run->loop, &steps, durations);
  size_t loop = steps.count;
  keep(run, &columns, run->loop, run->step_count, &steps, durations);

  bool worthwhile = steps.count * 2 <= run->step_count;
  for (size_t i = 0; i < steps.count; i++)
    worthwhile &= rational_is_valid(durations[i]);
  Run *condensed =
      worthwhile ? run_select(run, support.items, support.count, steps.items, steps.count, loop)
                 : NULL;
  for (size_t i = 0; condensed && i < steps.count; i++)
    condensed->durations[i] = durations[i];
  free(durations);
  VECTOR_FREE(&steps);
  VECTOR_FREE(&columns);
  VECTOR_FREE(&support);
  return condensed;
}
