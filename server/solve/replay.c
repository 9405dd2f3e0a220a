#include "solve/replay.h"

Truth replay_run(const Run *run, const Formula *const *formulas, size_t count,
                 const Budget *budget) {
  return run_is_well_formed(run) ? evaluate_all(formulas, count, run, budget) : TRUTH_FALSE;
}

Answer answer_replayed(Answer answer, const Formula *const *formulas, size_t count,
                       UnknownCause if_wrong, const Budget *budget) {
  Truth truth = answer.kind == ANSWER_SATISFIABLE ? replay_run(answer.run, formulas, count, budget)
                                                  : TRUTH_TRUE;
  if (truth == TRUTH_TRUE)
    return answer;
  answer_free(&answer);
  return truth == TRUTH_FALSE ? answer_unknown(if_wrong) : answer_stopped(budget);
}
