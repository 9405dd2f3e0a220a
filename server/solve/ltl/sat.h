// An incremental CaDiCaL instance, set up for many small calls that prefer false.
#pragma once

#include "base/budget.h"

#include <stddef.h>

typedef struct Sat Sat;

// In which order variables are decided.
typedef enum SatOrder {
  // Newest first, so that like situations get like models. A call stops after a few conflicts.
  ORDER_FIXED,
  // Newest first until conflicts reorder them, as hard problems need.
  ORDER_ADAPTIVE,
} SatOrder;

typedef enum SatResult { SAT_STOPPED, SAT_MODEL, SAT_REFUTED } SatResult;

Sat *sat_new(SatOrder order);
void sat_delete(Sat *sat);

// Forgets every clause. The variables stay.
void sat_clear(Sat *sat);

SatOrder sat_order(const Sat *sat);
int sat_new_variable(Sat *sat);
size_t sat_variable_count(const Sat *sat);
size_t sat_literal_count(const Sat *sat);
// An estimate.
size_t sat_bytes(const Sat *sat);

// 0 ends the clause.
void sat_add(Sat *sat, int literal);
void sat_add_pair(Sat *sat, int one, int other);
// These two hold for the next call only. The second builds one clause, ended by 0.
void sat_assume(Sat *sat, int literal);
void sat_assume_clause(Sat *sat, int literal);

SatResult sat_solve(Sat *sat, const Budget *budget);
// After a model, until the next addition.
bool sat_holds(const Sat *sat, int literal);
// After a refutation, until the next addition: whether it used the assumption.
bool sat_used(const Sat *sat, int literal);
