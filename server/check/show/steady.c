#include "check/show/steady.h"

#include "check/ask/merge.h"
#include "check/ask/oracle.h"
#include "check/ask/records.h"
#include "logic/support.h"
#include "solve/tidy.h"

Run *steady_project(const Run *run, const Formula *const *formulas, size_t count) {
  Variables variables = formula_support(formulas, count);
  Run *projected = merge_project(run, variables.items, variables.count);
  VECTOR_FREE(&variables);
  return projected;
}

static Answer solve_afresh(Logic *logic, const Formula *const *formulas, size_t count,
                           const Budget *budget) {
  Cache *empty = cache_new(CACHE_DEFAULT_BYTES);
  Oracle *oracle = oracle_new(logic, empty, budget);
  Reply reply = oracle_ask(oracle, (Question){formulas, count});
  Answer answer = {reply.kind, oracle->doubt.cause};
  if (reply.sample) {
    Run *whole = steady_project(reply.sample->run, formulas, count);
    answer.run = tidy_run(formulas, count, whole, budget);
    run_delete(whole);
  }
  reply_free(&reply);
  oracle_delete(oracle);
  cache_delete(empty);
  return answer;
}

Answer steady_solve(Logic *logic, Cache *cache, const Formula *const *formulas, size_t count,
                    const Budget *budget) {
  Fingerprint key = record_key(RECORD_STEADY_RUN, formulas, count);
  AnswerRecord record;
  if (record_get_answer(cache, key, &record)) {
    if (record.kind != ANSWER_SATISFIABLE)
      return (Answer){record.kind, record.cause};
    Run *stored = record_get_run(cache, logic, record.support);
    Run *run = stored ? steady_project(stored, formulas, count) : NULL;
    run_delete(stored);
    if (run)
      return (Answer){.kind = ANSWER_SATISFIABLE, .run = run};
  }
  Answer answer = solve_afresh(logic, formulas, count, budget);
  if (budget_is_spent(budget))
    return answer;
  record = (AnswerRecord){answer.kind, answer.cause};
  if (answer.run)
    record.support = record_put_run(cache, answer.run);
  cache_put(cache, key, &record, sizeof record);
  return answer;
}
