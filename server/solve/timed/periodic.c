// A position one turn later is one period later, so each constraint is a difference of stored
// positions plus a multiple of the period. For a fixed period that is an ordinary system, and each
// contradiction in it says on which side a better period lies.
#include "solve/timed/periodic.h"

typedef struct Problem {
  const Constraints *constraints;
  size_t loop, count;
  const Budget *budget;
  Rational margin; // By which a strict bound is kept. If zero, strict bounds stay strict.
  Rational period;
  Rational *times;
} Problem;

// The periods that have not been ruled out.
typedef struct Periods {
  Bound least, most;
  bool bounded;
} Periods;

static int64_t turn_of(const Problem *problem, size_t position) {
  return position < problem->count
             ? 0
             : (int64_t)((position - problem->loop) / (problem->count - problem->loop));
}

static size_t stored(const Problem *problem, size_t position) {
  return position - (size_t)turn_of(problem, position) * (problem->count - problem->loop);
}

static int64_t periods_gained(const Problem *problem, const Constraint *constraint) {
  return turn_of(problem, constraint->from) - turn_of(problem, constraint->to);
}

static Bound with_margin(const Problem *problem, Bound bound) {
  if (!bound.strict || rational_sign(problem->margin) == 0)
    return bound;
  return (Bound){rational_subtract(bound.value, problem->margin)};
}

static Solved try_period(const Problem *problem, Indices *cycle) {
  Constraints folded = {0};
  VECTOR_EACH (constraint, problem->constraints) {
    Bound gained = {
        rational_multiply(rational_integer(periods_gained(problem, constraint)), problem->period)};
    VECTOR_PUSH(&folded,
                (Constraint){stored(problem, constraint->from), stored(problem, constraint->to),
                             bound_add(with_margin(problem, constraint->bound), gained)});
  }
  Solved solved =
      solve_differences(&folded, problem->count, problem->budget, problem->times, cycle);
  VECTOR_FREE(&folded);
  return solved;
}

// False if no period is left.
static bool narrow(const Problem *problem, const Indices *cycle, Periods *periods) {
  Bound total = {RATIONAL_ZERO};
  int64_t gained = 0;
  VECTOR_EACH (index, cycle) {
    const Constraint *constraint = &problem->constraints->items[*index];
    total = bound_add(total, with_margin(problem, constraint->bound));
    gained += periods_gained(problem, constraint);
  }
  if (!gained)
    return false;
  Bound limit = {rational_divide(total.value, rational_integer(-gained)), total.strict};
  *(gained > 0 ? &periods->least : &periods->most) = limit;
  periods->bounded |= gained < 0;
  return rational_is_valid(limit.value) &&
         (!periods->bounded || rational_compare(periods->most.value, periods->least.value) >=
                                   (periods->least.strict || periods->most.strict));
}

static Rational choose_period(const Problem *problem, const Periods *periods) {
  Rational least = periods->least.value;
  if (rational_sign(problem->margin) > 0) {
    Rational rounded = rational_multiply(
        rational_integer(rational_floor(rational_divide(least, problem->margin))), problem->margin);
    if (rational_compare(rounded, least) < 0)
      rounded = rational_add(rounded, problem->margin);
    return !periods->bounded || rational_compare(rounded, periods->most.value) <= 0 ? rounded
                                                                                    : least;
  }
  if (!periods->least.strict)
    return least;
  if (periods->bounded)
    return rational_divide(rational_add(least, periods->most.value), rational_integer(2));
  return rational_add(least, rational_sign(least) ? least : rational_integer(1));
}

static Solved find_period(Problem *problem) {
  Periods periods = {.least = {RATIONAL_ZERO}};
  Indices cycle = {0};
  Solved solved = GAVE_UP;
  do {
    problem->period = choose_period(problem, &periods);
    solved = rational_is_valid(problem->period) ? try_period(problem, &cycle) : GAVE_UP;
  } while (solved == CONTRADICTORY && narrow(problem, &cycle, &periods));
  VECTOR_FREE(&cycle);
  return solved;
}

// The greatest power of ten that is no greater than any bound in force.
static Rational widest_margin(const Constraints *constraints) {
  Rational least = RATIONAL_INVALID, ten = rational_integer(10), margin = rational_integer(1);
  VECTOR_EACH (constraint, constraints) {
    Rational size = rational_multiply(constraint->bound.value,
                                      rational_integer(rational_sign(constraint->bound.value)));
    if (rational_sign(size) && (!rational_is_valid(least) || rational_compare(size, least) < 0))
      least = size;
  }
  if (!rational_is_valid(least))
    return margin;
  while (rational_compare(margin, rational_divide(least, ten)) <= 0 &&
         rational_is_valid(rational_divide(least, ten)))
    margin = rational_multiply(margin, ten);
  while (rational_compare(margin, least) > 0)
    margin = rational_divide(margin, ten);
  return margin;
}

static Solved find_round_times(Problem *problem) {
  Solved solved = find_period(problem);
  if (solved != SOLVED)
    return solved;
  // Strict bounds can be met, so they can be met by some margin: 1, 0.5, 0.1, 0.05 and so on.
  problem->margin = widest_margin(problem->constraints);
  for (bool halve = true; rational_is_valid(problem->margin); halve = !halve) {
    solved = find_period(problem);
    if (solved != CONTRADICTORY)
      return solved;
    problem->margin = rational_divide(problem->margin, rational_integer(halve ? 2 : 5));
  }
  return GAVE_UP;
}

Solved find_periodic_durations(const Constraints *constraints, size_t loop, size_t count,
                               const Budget *budget, Rational *durations) {
  Problem problem = {constraints,
                     loop,
                     count,
                     budget,
                     RATIONAL_ZERO,
                     RATIONAL_ZERO,
                     NEW_ARRAY(Rational, count + 1)};
  Solved solved = find_round_times(&problem);
  problem.times[count] = rational_add(problem.times[loop], problem.period);
  for (size_t i = 0; i < count && solved == SOLVED; i++) {
    durations[i] = rational_subtract(problem.times[i + 1], problem.times[i]);
    if (!rational_is_valid(durations[i]))
      solved = GAVE_UP;
  }
  free(problem.times);
  return solved;
}
