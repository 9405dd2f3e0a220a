// Most requirements of a spec hold of a run that never triggers them, and timing them all costs
// much more than evaluating them. So a question starts with none of its formulas, and takes in
// those that the latest run breaks.
#include "solve/timed/timed.h"

#include "logic/evaluate.h"
#include "solve/timed/decide.h"
#include "solve/timed/spokes.h"

// A demand that is passed on from formula to formula would otherwise cost a round for each.
enum { ROUND_OF_ALL = 10 };

struct TimedSolver {
  Logic *logic;
  Decider *decider; // Made on first use, so that untimed specs pay nothing.
  PartMemory memory;
};

TimedSolver *timed_solver_new(Logic *logic) {
  TimedSolver *solver = NEW(TimedSolver);
  solver->logic = logic;
  return solver;
}

void timed_solver_delete(TimedSolver *solver) {
  if (!solver)
    return;
  if (solver->decider)
    decider_delete(solver->decider);
  part_memory_free(&solver->memory);
  free(solver);
}

// Takes in the formulas that the answer leaves open. False if there are none.
static bool take_more(const Formulas *formulas, bool *taken, const Answer *answer,
                      const Budget *budget) {
  // Beside what cannot be decided, the rest may still hold a plain contradiction.
  if (!answer->run && !answer_is_open(answer))
    return false;
  Evaluator *evaluator = answer->run ? evaluator_new(answer->run, budget) : NULL;
  bool any = false;
  for (size_t i = 0; i < formulas->count; i++) {
    if (taken[i] || (evaluator && evaluator_at(evaluator, formulas->items[i], 0) == TRUTH_TRUE))
      continue;
    taken[i] = any = true;
  }
  evaluator_delete(evaluator);
  return any;
}

static Answer decide_whole(void *decider, const Formulas *formulas, const Budget *budget) {
  return decide_timed(decider, formulas, budget);
}

static Answer decide(void *context, const Formulas *formulas, const Budget *budget) {
  TimedSolver *solver = context;
  Answer answer =
      spokes_solve(&solver->memory, solver->logic, formulas, decide_whole, solver->decider, budget);
  return answer.kind == ANSWER_UNKNOWN ? decide_timed(solver->decider, formulas, budget) : answer;
}

static Answer decide_taken(TimedSolver *solver, const Formulas *formulas, const bool *taken,
                           const Budget *budget) {
  Formulas chosen = {0};
  Indices positions = {0};
  for (size_t i = 0; i < formulas->count; i++) {
    if (taken[i]) {
      VECTOR_PUSH(&chosen, formulas->items[i]);
      VECTOR_PUSH(&positions, i);
    }
  }
  Answer answer = solve_by_parts(&solver->memory, &chosen, decide, solver, budget);
  VECTOR_EACH (member, &answer.core)
    *member = positions.items[*member];
  VECTOR_FREE(&positions);
  VECTOR_FREE(&chosen);
  return answer;
}

static Answer solve_lazily(void *solver, const Formulas *formulas, const Budget *budget) {
  bool *taken = NEW_ARRAY(bool, formulas->count);
  Answer answer = {ANSWER_SATISFIABLE, .run = run_new(NULL, 0, 1, 0)};
  for (size_t round = 1; take_more(formulas, taken, &answer, budget); round++) {
    answer_free(&answer);
    answer = round == ROUND_OF_ALL ? decide(solver, formulas, budget) : (Answer){0};
    if (round == ROUND_OF_ALL && !answer_is_open(&answer))
      break;
    answer = decide_taken(solver, formulas, taken, budget);
  }
  free(taken);
  return answer;
}

Answer timed_solve(TimedSolver *solver, const Formula *const *formulas, size_t count,
                   const Budget *budget) {
  if (!solver->decider)
    solver->decider = decider_new(solver->logic);
  Formulas all = {(const Formula **)formulas, count};
  return solve_by_parts(&solver->memory, &all, solve_lazily, solver, budget);
}
