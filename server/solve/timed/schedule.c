#include "solve/timed/schedule.h"

#include "solve/timed/periodic.h"

enum { MOST_TURNS = 64, MOST_UNROLLED = 4096, MOST_CONTRADICTIONS = 12 };

static const Constraint no_constraint = {.bound = {{0, 1}}};

static size_t count_delays(const Constraints *constraints, const Indices *cycle) {
  size_t count = 0;
  VECTOR_EACH (index, cycle)
    count += constraint_is_delay(&constraints->items[*index]);
  return count;
}

// Looks for a contradiction that needs just one of the cycle's delays, as that teaches more.
static void narrow_to_one_delay(const Constraints *constraints, size_t count, const Budget *budget,
                                Indices *cycle) {
  Constraints alone = {0};
  VECTOR_EACH (constraint, constraints)
    VECTOR_PUSH(&alone, constraint_is_delay(constraint) ? no_constraint : *constraint);
  for (size_t i = 0, tried = 0; i < cycle->count && tried < MOST_CONTRADICTIONS; i++) {
    size_t index = cycle->items[i];
    if (!constraint_is_delay(&constraints->items[index]))
      continue;
    alone.items[index] = constraints->items[index];
    if (solve_differences(&alone, count + 1, budget, NULL, cycle) == CONTRADICTORY)
      break;
    alone.items[index] = no_constraint;
    tried++;
  }
  VECTOR_FREE(&alone);
}

// Takes one fact of the cycle out of play, a delay if there is one, so that the next search finds
// another fault.
static void set_aside(Constraints *constraints, const Indices *cycle, Contradictions *found) {
  Constraints contradiction = {0};
  Constraint *chosen = &constraints->items[cycle->items[0]];
  VECTOR_EACH (index, cycle) {
    Constraint *constraint = &constraints->items[*index];
    VECTOR_PUSH(&contradiction, *constraint);
    if (constraint->fact && !constraint_is_delay(chosen))
      chosen = constraint;
  }
  VECTOR_PUSH(found, contradiction);
  *chosen = no_constraint;
}

static Solved find_contradictions(const Constraints *constraints, size_t count,
                                  const Budget *budget, Contradictions *found) {
  Constraints within = {0};
  VECTOR_EACH (constraint, constraints)
    if (constraint_end(constraint) <= count)
      VECTOR_PUSH(&within, *constraint);
  Indices cycle = {0};
  Solved solved = CONTRADICTORY;
  while (solved == CONTRADICTORY && found->count < MOST_CONTRADICTIONS) {
    solved = solve_differences(&within, count + 1, budget, NULL, &cycle);
    if (solved == CONTRADICTORY && count_delays(&within, &cycle) > 1)
      narrow_to_one_delay(&within, count, budget, &cycle);
    if (solved == CONTRADICTORY)
      set_aside(&within, &cycle, found);
  }
  VECTOR_FREE(&cycle);
  VECTOR_FREE(&within);
  return found->count ? CONTRADICTORY : solved;
}

static ScheduleKind try_turns(Trace *trace, size_t turns, const Budget *budget,
                              Schedule *schedule) {
  size_t count = schedule->count = trace->word->loop + turns * trace_period(trace);
  schedule->durations = memory_resize(schedule->durations, count, sizeof(Rational));
  Constraints constraints = {0};
  Solved solved = constraints_of(trace, count, budget, &constraints)
                      ? find_contradictions(&constraints, count, budget, &schedule->contradictions)
                      : GAVE_UP;
  if (solved == SOLVED)
    solved = find_periodic_durations(&constraints, count - trace_period(trace), count, budget,
                                     schedule->durations);
  VECTOR_FREE(&constraints);
  if (solved == CONTRADICTORY)
    return schedule->contradictions.count ? SCHEDULE_IMPOSSIBLE : SCHEDULE_DRIFTS;
  return solved == SOLVED ? SCHEDULE_FOUND : SCHEDULE_GAVE_UP;
}

// More turns give the loop time to settle, or a slow contradiction time to show. A longer period
// would not help: the average of its turns would do as well.
Schedule schedule_trace(Trace *trace, const Budget *budget) {
  Schedule schedule = {.kind = SCHEDULE_DRIFTS};
  for (size_t turns = 1; schedule.kind == SCHEDULE_DRIFTS && turns <= MOST_TURNS; turns *= 2)
    if (turns <= 4 || turns * trace_period(trace) <= MOST_UNROLLED)
      schedule.kind = try_turns(trace, turns, budget, &schedule);
  return schedule;
}

void schedule_free(Schedule *schedule) {
  free(schedule->durations);
  VECTOR_EACH (contradiction, &schedule->contradictions)
    VECTOR_FREE(contradiction);
  VECTOR_FREE(&schedule->contradictions);
}
