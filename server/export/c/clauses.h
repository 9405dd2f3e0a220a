// Splits what is left of a timed formula into clauses, disjunctions of duties or their negations,
// and says how each depends on time.
#pragma once

#include "monitor/timed/duty.h"

// A thread's clock counts from 0. Duties that begin at the present point get this origin instead.
#define CLAUSE_FRESH (TICKS_FOREVER / 4)

typedef VECTOR(Node) Clauses;

// Adds clauses whose conjunction is the node. False if there are more than `most`.
bool clauses_of(Bdd *bdd, Node node, size_t most, Clauses *clauses);

typedef struct ClauseTiming {
  bool has_old, has_fresh; // Duties on the thread's clock, and ones that begin now.
  bool samples;            // It has an `eventually` with a timed operand.
  bool is_monotone;        // Of two threads that started at different times, one implies the other.
  Ticks bound;             // With old duties: the next age at which one changes,
  Ticks least_age;         // and the age at which the last began.
} ClauseTiming;

ClauseTiming clause_timing(Duties *duties, Node clause);
// The clause with its fresh duties on a clock that starts now.
Node clause_restart(Duties *duties, Node clause);
