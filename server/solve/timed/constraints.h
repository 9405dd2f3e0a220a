// What a trace asks of the times of its positions: bounds on differences.
#pragma once

#include "solve/timed/trace.h"

// time(to) - time(from) is within the bound.
typedef struct Constraint {
  size_t from, to;
  Bound bound;
  // Holds at the earlier position. NULL between neighbours that are merely in order.
  const Fact *fact;
} Constraint;

typedef VECTOR(Constraint) Constraints;

static inline size_t constraint_start(const Constraint *constraint) {
  return constraint->from < constraint->to ? constraint->from : constraint->to;
}

static inline size_t constraint_end(const Constraint *constraint) {
  return constraint->from < constraint->to ? constraint->to : constraint->from;
}

static inline bool constraint_is_delay(const Constraint *constraint) {
  return constraint->fact && constraint->fact->from;
}

// Those that the positions before `count` ask for, in their order. The caller frees them. False if
// the budget runs out first.
bool constraints_of(Trace *trace, size_t count, const Budget *budget, Constraints *constraints);
// Whether every deadline that the trace sets has a moment that comes.
bool deadlines_arrive(Trace *trace);
Bound constraints_total(const Constraints *constraints);
