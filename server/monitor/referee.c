#include "monitor/referee.h"

// Rewriting is bounded by LIMIT_FORMULAS, and without it there is no verdict at all.
static const double SECONDS_FOR_LOWERING = 60;

Referee referee_new(Logic *logic, const Budget *budget) {
  return (Referee){logic, solver_new(logic), lowering_new(logic), budget_seconds_left(budget),
                   budget->cancelled};
}

void referee_free(Referee *referee) {
  solver_delete(referee->solver);
  lowering_delete(referee->lowering);
}

const Formula *referee_lower(Referee *referee, const Formula *formula) {
  Budget budget = budget_start(SECONDS_FOR_LOWERING, referee->cancelled);
  return lower_untimed(referee->lowering, formula, &budget);
}

AnswerKind referee_ask(Referee *referee, const Formula *const *formulas, size_t count) {
  if (referee->seconds_left <= 0)
    return ANSWER_UNKNOWN;
  Budget budget = budget_start(referee->seconds_left, referee->cancelled);
  Answer answer = solver_solve(referee->solver, formulas, count, &budget);
  referee->seconds_left = budget_seconds_left(&budget);
  AnswerKind kind = answer.kind;
  answer_free(&answer);
  return kind;
}

Standing referee_judge(Referee *referee, const Formula *formula) {
  AnswerKind can_hold = referee_ask(referee, &formula, 1);
  if (can_hold == ANSWER_UNSATISFIABLE)
    return STANDING_VIOLATED;
  const Formula *negation = formula_not(referee->logic, formula);
  AnswerKind can_fail = referee_ask(referee, &negation, 1);
  if (can_fail == ANSWER_UNSATISFIABLE)
    return STANDING_SATISFIED;
  return can_hold == ANSWER_UNKNOWN || can_fail == ANSWER_UNKNOWN ? STANDING_UNKNOWN
                                                                  : STANDING_PENDING;
}
