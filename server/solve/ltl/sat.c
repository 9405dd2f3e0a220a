#include "solve/ltl/sat.h"

#include "base/memory.h"

#include <ccadical.h>
#include <pthread.h>
#include <stdlib.h>

enum { CADICAL_SATISFIABLE = 10, CADICAL_UNSATISFIABLE = 20 };
enum { BYTES_PER_VARIABLE = 256, BYTES_PER_LITERAL = 40 };
enum { MOST_CONFLICTS_IN_FIXED_ORDER = 300, POLLS_PER_CLOCK_READ = 20 };

struct Sat {
  CCaDiCaL *cadical;
  SatOrder order;
  const Budget *budget;
  int variables;
  size_t literals, polls;
};

static const struct {
  const char *name;
  int value;
} options[] = {
    {"quiet", 1},
    // Always decide false, so that a model promises little.
    {"phase", 0},
    {"forcephase", 1},
    {"rephase", 0},
    {"lucky", 0},
    {"walk", 0},
    {"stabilize", 0},
    {"chrono", 0},
    // Nothing is eliminated, so no variable needs freezing.
    {"inprocessing", 0},
    // Its profiler otherwise makes system calls in every solve.
    {"profile", 0},
    {"realtime", 1},
    {"terminateint", 10},
};

static int must_stop(void *context) {
  Sat *sat = context;
  return sat->polls++ % POLLS_PER_CLOCK_READ ? budget_is_cancelled(sat->budget)
                                             : budget_is_spent(sat->budget);
}

static void construct(Sat *sat) {
  // CaDiCaL's constructor writes a global.
  static pthread_mutex_t constructor = PTHREAD_MUTEX_INITIALIZER;
  pthread_mutex_lock(&constructor);
  sat->cadical = ccadical_init();
  pthread_mutex_unlock(&constructor);
  for (size_t i = 0; i < COUNT_OF(options); i++)
    ccadical_set_option(sat->cadical, options[i].name, options[i].value);
  ccadical_set_option(sat->cadical, "bump", sat->order == ORDER_ADAPTIVE);
  ccadical_set_terminate(sat->cadical, sat, must_stop);
}

Sat *sat_new(SatOrder order) {
  Sat *sat = NEW(Sat);
  sat->order = order;
  construct(sat);
  return sat;
}

void sat_clear(Sat *sat) {
  ccadical_release(sat->cadical);
  construct(sat);
  sat->literals = 0;
}

void sat_delete(Sat *sat) {
  ccadical_release(sat->cadical);
  free(sat);
}

SatOrder sat_order(const Sat *sat) {
  return sat->order;
}

int sat_new_variable(Sat *sat) {
  return ++sat->variables;
}

size_t sat_variable_count(const Sat *sat) {
  return (size_t)sat->variables;
}

size_t sat_literal_count(const Sat *sat) {
  return sat->literals;
}

size_t sat_bytes(const Sat *sat) {
  return (size_t)sat->variables * BYTES_PER_VARIABLE + sat->literals * BYTES_PER_LITERAL;
}

void sat_add(Sat *sat, int literal) {
  sat->literals++;
  ccadical_add(sat->cadical, literal);
}

void sat_add_pair(Sat *sat, int one, int other) {
  sat_add(sat, one);
  sat_add(sat, other);
  sat_add(sat, 0);
}

void sat_assume(Sat *sat, int literal) {
  ccadical_assume(sat->cadical, literal);
}

void sat_assume_clause(Sat *sat, int literal) {
  ccadical_constrain(sat->cadical, literal);
}

SatResult sat_solve(Sat *sat, const Budget *budget) {
  sat->budget = budget;
  if (sat->order == ORDER_FIXED)
    ccadical_limit(sat->cadical, "conflicts", MOST_CONFLICTS_IN_FIXED_ORDER);
  int status = ccadical_solve(sat->cadical);
  if (status == CADICAL_SATISFIABLE)
    return SAT_MODEL;
  if (status == CADICAL_UNSATISFIABLE)
    return SAT_REFUTED;
  // After an interrupted call CaDiCaL keeps the assumed clause, so one that is always true takes
  // its place.
  sat_assume_clause(sat, 1);
  sat_assume_clause(sat, -1);
  sat_assume_clause(sat, 0);
  return SAT_STOPPED;
}

bool sat_holds(const Sat *sat, int literal) {
  // Releases differ on the sign of the answer for a negative literal.
  return (ccadical_val(sat->cadical, abs(literal)) > 0) == (literal > 0);
}

bool sat_used(const Sat *sat, int literal) {
  return ccadical_failed(sat->cadical, literal);
}
