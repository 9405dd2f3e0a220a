#include "solve/timed/timed.h"

struct TimedSolver {
  Logic *logic;
};

TimedSolver *timed_solver_new(Logic *logic) {
  return memory_copy(&(TimedSolver){logic}, 1, sizeof(TimedSolver));
}

void timed_solver_delete(TimedSolver *solver) {
  free(solver);
}

Answer timed_solve(TimedSolver *solver, const Formula *const *formulas, size_t count,
                   const Budget *budget) {
  (void)solver, (void)formulas, (void)count, (void)budget;
  return answer_unknown(UNKNOWN_FRAGMENT);
}
