#include "solve/solver.h"

#include "solve/cases.h"
#include "solve/lower/lower.h"
#include "solve/ltl/engine.h"
#include "solve/relay.h"
#include "solve/replay.h"
#include "solve/split.h"
#include "solve/timed/timed.h"

struct Solver {
  Logic *logic;
  Lowering *lowering;
  Engine *engine;
  TimedSolver *timed;
  Supports supports;
};

Solver *solver_new(Logic *logic) {
  Solver *solver = NEW(Solver);
  solver->logic = logic;
  solver->lowering = lowering_new(logic);
  solver->engine = engine_new();
  solver->timed = timed_solver_new(logic);
  return solver;
}

void solver_delete(Solver *solver) {
  if (!solver)
    return;
  lowering_delete(solver->lowering);
  engine_delete(solver->engine);
  timed_solver_delete(solver->timed);
  supports_free(&solver->supports);
  free(solver);
}

static Answer solve_together(void *context, const Formulas *formulas, const Budget *budget) {
  Solver *solver = context;
  Formulas lowered = {0};
  VECTOR_EACH (formula, formulas) {
    const Formula *plain = lower_untimed(solver->lowering, *formula, budget);
    if (!plain)
      break;
    VECTOR_PUSH(&lowered, plain);
  }
  Answer answer = lowered.count == formulas->count
                      ? engine_solve(solver->engine, lowered.items, lowered.count, budget)
                      : answer_stopped(budget);
  VECTOR_FREE(&lowered);
  return answer;
}

// The core is in positions of all the formulas.
static Answer solve_part(Solver *solver, const Formula *const *formulas, const Indices *part,
                         const Budget *budget) {
  Formulas own = {0};
  bool has_events = false;
  VECTOR_EACH (position, part) {
    VECTOR_PUSH(&own, formulas[*position]);
    has_events |= (formulas[*position]->features & HAS_EVENT) != 0;
  }
  Answer answer = {0};
  if (has_events)
    answer = relay_solve(&solver->supports, &own, solve_together, solver, budget);
  if (answer.kind == ANSWER_UNKNOWN)
    answer = solve_together(solver, &own, budget);
  VECTOR_EACH (member, &answer.core)
    *member = part->items[*member];
  VECTOR_FREE(&own);
  return answer;
}

static Strand strand_of(const Run *run, const Formula *const *formulas, const Indices *part) {
  Strand strand = {run, false};
  VECTOR_EACH (position, part)
    strand.rigid |= split_is_rigid(formulas[*position]);
  return strand;
}

// A satisfiable answer has no run if the runs of the parts would not join.
static Answer solve_parts(Solver *solver, const Formula *const *formulas, const Split *split,
                          const Variables *variables, const Budget *budget) {
  VECTOR(Strand) strands = {0};
  Answer whole = {.kind = ANSWER_SATISFIABLE};
  for (size_t i = 0; i < split->count && whole.kind != ANSWER_UNSATISFIABLE; i++) {
    Answer answer = solve_part(solver, formulas, &split->items[i], budget);
    if (answer.kind == ANSWER_SATISFIABLE)
      VECTOR_PUSH(&strands, strand_of(answer.run, formulas, &split->items[i]));
    else
      whole = answer;
    if (whole.kind == ANSWER_UNKNOWN && whole.cause == UNKNOWN_BUDGET)
      break;
  }
  if (whole.kind == ANSWER_SATISFIABLE)
    whole.run = split_join(strands.items, strands.count, variables);
  VECTOR_EACH (strand, &strands)
    run_delete((Run *)strand->run);
  VECTOR_FREE(&strands);
  return whole;
}

static Answer solve_untimed(Solver *solver, const Formula *const *formulas, size_t count,
                            const Budget *budget) {
  Variables variables = supports_union(&solver->supports, formulas, count);
  Split split = split_formulas(&solver->supports, formulas, count);
  Answer answer = solve_parts(solver, formulas, &split, &variables, budget);
  if (answer.kind == ANSWER_SATISFIABLE && !answer.run) {
    Indices all = {0};
    for (size_t i = 0; i < count; i++)
      VECTOR_PUSH(&all, i);
    answer = solve_part(solver, formulas, &all, budget);
    VECTOR_FREE(&all);
  }
  split_free(&split);
  VECTOR_FREE(&variables);
  return answer;
}

static Answer solve_whole(void *context, const Formulas *question, const Budget *budget) {
  Solver *solver = context;
  const Formula *const *formulas = question->items;
  size_t count = question->count;
  if (budget_is_cancelled(budget))
    return answer_stopped(budget);
  for (size_t i = 0; i < count; i++)
    if (formula_is_timed(formulas[i]))
      return timed_solve(solver->timed, formulas, count, budget);
  return answer_replayed(solve_untimed(solver, formulas, count, budget), formulas, count,
                         UNKNOWN_INTERNAL, budget);
}

Answer solver_solve(Solver *solver, const Formula *const *formulas, size_t count,
                    const Budget *budget) {
  Formulas question = {(const Formula **)formulas, count};
  Answer answer =
      cases_solve(&solver->supports, solver->logic, &question, solve_whole, solver, budget);
  return answer.kind == ANSWER_UNKNOWN ? solve_whole(solver, &question, budget) : answer;
}
