// Most requirements of a spec hold of a run that never triggers them, and timing them all costs
// much more than evaluating them. So a question starts with none of its formulas, and takes in
// those that the latest run breaks.
#include "solve/timed/timed.h"

#include "logic/evaluate.h"
#include "logic/support.h"
#include "solve/timed/decide.h"

struct TimedSolver {
  Logic *logic;
  Decider *decider; // Made on first use, so that untimed specs pay nothing.
};

typedef struct Question {
  const Formula *const *formulas;
  size_t count;
  bool *taken;
  size_t taken_count;
  Map variables; // Of the formulas taken.
} Question;

TimedSolver *timed_solver_new(Logic *logic) {
  TimedSolver *solver = NEW(TimedSolver);
  solver->logic = logic;
  return solver;
}

void timed_solver_delete(TimedSolver *solver) {
  if (solver && solver->decider)
    decider_delete(solver->decider);
  free(solver);
}

static void take(Question *question, size_t index) {
  question->taken_count += !question->taken[index];
  question->taken[index] = true;
  Variables support = formula_support(&question->formulas[index], 1);
  VECTOR_EACH (variable, &support)
    map_add(&question->variables, key_pointer(*variable));
  VECTOR_FREE(&support);
}

static bool touches_taken(const Question *question, size_t index) {
  Variables support = formula_support(&question->formulas[index], 1);
  bool touches = false;
  VECTOR_EACH (variable, &support)
    touches |= map_has(&question->variables, key_pointer(*variable));
  VECTOR_FREE(&support);
  return touches;
}

// Follows the consequences of what is taken before it turns to anything else, and begins with the
// last formula, which is usually what is being asked. False if the run breaks nothing.
static bool take_broken(Question *question, const Run *run, const Budget *budget) {
  Indices related = {0}, unrelated = {0};
  Evaluator *evaluator = evaluator_new(run, budget);
  for (size_t i = question->count; i-- > 0;) {
    if (question->taken[i] || evaluator_at(evaluator, question->formulas[i], 0) == TRUTH_TRUE)
      continue;
    Indices *list = touches_taken(question, i) ? &related : &unrelated;
    if (list == &related || unrelated.count <= question->taken_count)
      VECTOR_PUSH(list, i);
  }
  evaluator_delete(evaluator);
  Indices *chosen = related.count ? &related : &unrelated;
  bool broken = chosen->count;
  VECTOR_EACH (index, chosen)
    take(question, *index);
  VECTOR_FREE(&related);
  VECTOR_FREE(&unrelated);
  return broken;
}

static Answer decide_taken(Decider *decider, const Question *question, const Budget *budget) {
  Formulas formulas = {0};
  Indices positions = {0};
  for (size_t i = 0; i < question->count; i++) {
    if (question->taken[i]) {
      VECTOR_PUSH(&formulas, question->formulas[i]);
      VECTOR_PUSH(&positions, i);
    }
  }
  Answer answer = decide_timed(decider, &formulas, budget);
  VECTOR_EACH (member, &answer.core)
    *member = positions.items[*member];
  VECTOR_FREE(&positions);
  VECTOR_FREE(&formulas);
  return answer;
}

// False if the answer is final.
static bool widen(Question *question, const Answer *answer, const Budget *budget) {
  if (answer->kind == ANSWER_SATISFIABLE)
    return take_broken(question, answer->run, budget);
  if (answer->kind == ANSWER_UNSATISFIABLE || answer->cause != UNKNOWN_FRAGMENT ||
      question->taken_count == question->count)
    return false;
  // The rest may still hold a plain contradiction.
  for (size_t i = 0; i < question->count; i++)
    take(question, i);
  return true;
}

Answer timed_solve(TimedSolver *solver, const Formula *const *formulas, size_t count,
                   const Budget *budget) {
  if (!solver->decider)
    solver->decider = decider_new(solver->logic);
  Question question = {formulas, count, NEW_ARRAY(bool, count)};
  Answer answer = {ANSWER_SATISFIABLE, .run = run_new(NULL, 0, 1, 0)};
  while (widen(&question, &answer, budget)) {
    answer_free(&answer);
    answer = decide_taken(solver->decider, &question, budget);
  }
  map_free(&question.variables);
  free(question.taken);
  return answer;
}
