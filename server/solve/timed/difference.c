#include "solve/timed/difference.h"

#define NO_REASON SIZE_MAX

// A time plus some infinitesimals, one for each strict bound behind it.
typedef struct Earliest {
  Rational time;
  size_t infinitesimals;
  size_t reason; // The constraint that last raised it.
  size_t visitor;
} Earliest;

typedef struct Relaxation {
  const Constraints *constraints;
  Earliest *earliest;
  size_t count;
  bool changed, overflowed;
} Relaxation;

static void relax(Relaxation *relaxation, size_t index) {
  const Constraint *constraint = &relaxation->constraints->items[index];
  const Earliest *to = &relaxation->earliest[constraint->to];
  Earliest *from = &relaxation->earliest[constraint->from];
  Earliest needed = {rational_subtract(to->time, constraint->bound.value),
                     to->infinitesimals + constraint->bound.strict, index};
  relaxation->overflowed |= !rational_is_valid(needed.time);
  int order = rational_compare(needed.time, from->time);
  if (order > 0 || (order == 0 && needed.infinitesimals > from->infinitesimals)) {
    *from = needed;
    relaxation->changed = true;
  }
}

// The constraints are in order of position, so a chain that runs one way settles in one sweep.
static void sweep(Relaxation *relaxation) {
  const Constraints *constraints = relaxation->constraints;
  for (size_t i = 0; i < constraints->count; i++)
    if (constraints->items[i].from >= constraints->items[i].to)
      relax(relaxation, i);
  for (size_t i = constraints->count; i-- > 0;)
    if (constraints->items[i].from < constraints->items[i].to)
      relax(relaxation, i);
}

static size_t cause_of(const Relaxation *relaxation, size_t position) {
  return relaxation->constraints->items[relaxation->earliest[position].reason].to;
}

// Times that keep raising one another are the contradiction.
static bool find_cycle(const Relaxation *relaxation, Indices *cycle) {
  Earliest *earliest = relaxation->earliest;
  for (size_t i = 0; i < relaxation->count; i++)
    earliest[i].visitor = 0;
  for (size_t start = 0; start < relaxation->count; start++) {
    size_t at = start;
    for (; !earliest[at].visitor && earliest[at].reason != NO_REASON; at = cause_of(relaxation, at))
      earliest[at].visitor = start + 1;
    if (earliest[at].visitor != start + 1)
      continue;
    cycle->count = 0;
    size_t member = at;
    do {
      VECTOR_PUSH(cycle, earliest[member].reason);
      member = cause_of(relaxation, member);
    } while (member != at);
    return true;
  }
  return false;
}

static Solved settle(Relaxation *relaxation, const Budget *budget, Indices *cycle) {
  do {
    relaxation->changed = false;
    sweep(relaxation);
    if (relaxation->overflowed || budget_is_spent(budget))
      return GAVE_UP;
    if (relaxation->changed && find_cycle(relaxation, cycle))
      return CONTRADICTORY;
  } while (relaxation->changed);
  return SOLVED;
}

Solved solve_differences(const Constraints *constraints, size_t count, const Budget *budget,
                         Rational *times, Indices *cycle) {
  Relaxation relaxation = {constraints, NEW_ARRAY(Earliest, count), count};
  for (size_t i = 0; i < count; i++)
    relaxation.earliest[i] = (Earliest){.time = RATIONAL_ZERO, .reason = NO_REASON};
  Solved solved = settle(&relaxation, budget, cycle);
  for (size_t i = 0; times && i < count; i++)
    times[i] = relaxation.earliest[i].time;
  free(relaxation.earliest);
  return solved;
}
