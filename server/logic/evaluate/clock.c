// From points of the unrolled run to times, and back.
#include "logic/evaluate/state.h"

static Rational checked(Evaluator *evaluator, Rational value) {
  evaluator->failed |= !rational_is_valid(value);
  return rational_is_valid(value) ? value : RATIONAL_ZERO;
}

Rational clock_add(Evaluator *evaluator, Rational a, Rational b) {
  return b.numerator == 0 && rational_is_valid(b) ? a : checked(evaluator, rational_add(a, b));
}

Rational clock_subtract(Evaluator *evaluator, Rational a, Rational b) {
  return clock_add(evaluator, a, (Rational){-b.numerator, b.denominator});
}

static const Rational *step_starts(Evaluator *evaluator) {
  if (evaluator->starts)
    return evaluator->starts;
  const Run *run = evaluator->run;
  Rational *starts = ARENA_ARRAY(&evaluator->kept.arena, Rational, run->step_count + 1);
  starts[0] = RATIONAL_ZERO;
  for (size_t step = 0; step < run->step_count; step++)
    starts[step + 1] = clock_add(evaluator, starts[step], run->durations[step]);
  evaluator->turn = clock_subtract(evaluator, starts[run->step_count], starts[run->loop]);
  evaluator->failed |= rational_sign(evaluator->turn) <= 0;
  return evaluator->starts = starts;
}

static Rational length_of_turns(Evaluator *evaluator, size_t turns) {
  return checked(evaluator, rational_multiply(evaluator->turn, rational_integer((int64_t)turns)));
}

Rational clock_time(Evaluator *evaluator, Point point) {
  const Run *run = evaluator->run;
  Rational start = step_starts(evaluator)[run_step_at(run, point.position)];
  if (point.position >= run->step_count)
    start = clock_add(evaluator, start,
                      length_of_turns(evaluator, (point.position - run->loop) / evaluator->period));
  return clock_add(evaluator, start, point.offset);
}

// The first stored step that begins after the time or, with `or_at`, at it.
static size_t first_step_after(const Evaluator *evaluator, Rational time, bool or_at) {
  size_t low = 0, high = evaluator->run->step_count;
  while (low < high) {
    size_t middle = low + (high - low) / 2;
    if (rational_compare(evaluator->starts[middle], time) >= !or_at)
      high = middle;
    else
      low = middle + 1;
  }
  return low;
}

Point clock_last_point(Evaluator *evaluator, Rational time) {
  const Run *run = evaluator->run;
  const Rational *starts = step_starts(evaluator);
  size_t turns = 0;
  if (rational_compare(time, starts[run->step_count]) >= 0) {
    Rational looping = clock_subtract(evaluator, time, starts[run->loop]);
    turns = (size_t)rational_floor(checked(evaluator, rational_divide(looping, evaluator->turn)));
    time = clock_subtract(evaluator, time, length_of_turns(evaluator, turns));
  }
  evaluator->failed |= turns > SIZE_MAX / 4 / evaluator->period;
  if (evaluator->failed)
    return point_at(0);
  size_t step = first_step_after(evaluator, time, false) - 1;
  return (Point){step + turns * evaluator->period, clock_subtract(evaluator, time, starts[step])};
}

Point clock_first_point(Evaluator *evaluator, Rational time) {
  const Run *run = evaluator->run;
  Point last = clock_last_point(evaluator, time);
  if (evaluator->failed || rational_sign(last.offset) > 0)
    return last;
  size_t step = run_step_at(run, last.position);
  size_t first = first_step_after(evaluator, evaluator->starts[step], true);
  if (last.position < run->step_count || first > run->loop)
    return point_at(last.position - (step - first));
  // The steps without length reach back into the turn before.
  size_t closing = first_step_after(evaluator, evaluator->starts[run->step_count], true);
  return point_at(last.position - (step - run->loop) - (run->step_count - closing));
}
