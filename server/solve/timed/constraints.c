#include "solve/timed/constraints.h"

static size_t moment_if_asked(Trace *trace, const Fact *fact, size_t position) {
  if (!trace_holds(trace, fact->atom, position))
    return TRACE_NEVER;
  return trace_moment(trace, fact->to ? fact->to : fact->from, position);
}

// Of the instances that wait for one moment, the oldest deadline and the newest delay imply the
// rest.
static void add_fact(Trace *trace, const Fact *fact, size_t position, size_t count,
                     Constraints *constraints) {
  size_t moment = moment_if_asked(trace, fact, position);
  if (moment == TRACE_NEVER)
    return;
  if (fact->to) {
    // The last turn stands for all later ones, so it must not lean on the one before.
    bool first = position == 0 || position == count - trace_period(trace);
    if (moment > position && (first || moment_if_asked(trace, fact, position - 1) != moment))
      VECTOR_PUSH(constraints, (Constraint){position, moment, fact->bound, fact});
  } else if (moment_if_asked(trace, fact, position + 1) != moment) {
    VECTOR_PUSH(constraints, (Constraint){moment, position, fact->bound, fact});
  }
}

bool constraints_of(Trace *trace, size_t count, const Budget *budget, Constraints *constraints) {
  for (size_t position = 0; position < count; position++) {
    bool instant = trace_holds(trace, trace->facts->instant, position);
    VECTOR_PUSH(constraints, (Constraint){position + 1, position, {RATIONAL_ZERO, !instant}});
    if (instant)
      VECTOR_PUSH(constraints, (Constraint){position, position + 1, {RATIONAL_ZERO}});
    VECTOR_EACH (fact, trace->asked)
      add_fact(trace, *fact, position, count, constraints);
    if (budget_is_spent(budget))
      return false;
  }
  return true;
}

bool deadlines_arrive(Trace *trace) {
  VECTOR_EACH (entry, trace->asked) {
    const Fact *fact = *entry;
    for (size_t step = 0; fact->to && step < trace->word->step_count; step++)
      if (trace_holds(trace, fact->atom, step) &&
          trace_moment(trace, fact->to, step) == TRACE_NEVER)
        return false;
  }
  return true;
}

Bound constraints_total(const Constraints *constraints) {
  Bound total = {RATIONAL_ZERO};
  VECTOR_EACH (constraint, constraints)
    total = bound_add(total, constraint->bound);
  return total;
}
