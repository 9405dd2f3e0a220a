#include "solve/timed/schedule.h"

#include "solve/timed/periodic.h"

enum { MOST_TURNS = 64, MOST_UNROLLED = 4096, MOST_CONTRADICTIONS = 8 };

// Takes the cycle's last fact out of play, so that the next search finds another fault.
static void set_aside(Constraints *constraints, const Indices *cycle, Contradictions *found) {
  Constraints contradiction = {0};
  size_t last = 0;
  VECTOR_EACH (index, cycle) {
    VECTOR_PUSH(&contradiction, constraints->items[*index]);
    if (constraints->items[*index].fact && *index > last)
      last = *index;
  }
  VECTOR_PUSH(found, contradiction);
  constraints->items[last] = (Constraint){.bound = {RATIONAL_ZERO}};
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
  Constraints constraints = constraints_of(trace, count);
  Solved solved = find_contradictions(&constraints, count, budget, &schedule->contradictions);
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
