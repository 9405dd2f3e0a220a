#include "check/ask/twins.h"

#include "check/ask/records.h"
#include "logic/support.h"
#include "solve/replay.h"

enum { MOST_VARIABLES = 256, LONGEST_RUN = 1024 };

static bool add_to_key(Twins *twins, Shapes *shapes, const Formula *formula,
                       const Variables *support) {
  const Fingerprint *shape = shapes_get(shapes, formula, support);
  if (!shape)
    return false;
  twins->key = fingerprint_join(twins->key, *shape);
  VECTOR_EACH (variable, support)
    twins->key = fingerprint_word(twins->key, variables_rank(&twins->variables, *variable));
  return true;
}

Twins twins_of(Shapes *shapes, Supports *supports, const Formulas *formulas) {
  Twins twins = {formulas, supports_union(supports, formulas->items, formulas->count),
                 record_key(RECORD_TWINS, NULL, 0)};
  twins.has_key = twins.variables.count <= MOST_VARIABLES;
  for (size_t i = 0; i < formulas->count && twins.has_key; i++)
    twins.has_key =
        add_to_key(&twins, shapes, formulas->items[i], supports_of(supports, formulas->items[i]));
  return twins;
}

void twins_free(Twins *twins) {
  VECTOR_FREE(&twins->variables);
}

static Fingerprint key_of_run(const Twins *twins) {
  return fingerprint_word(twins->key, RECORD_RUN);
}

Answer twins_recall(const Twins *twins, Cache *cache, const Budget *budget) {
  Answer answer = {0};
  if (!twins->has_key)
    return answer;
  answer.run = record_get_ranked_run(cache, key_of_run(twins), &twins->variables);
  answer.kind = answer.run ? ANSWER_SATISFIABLE : record_get_reply(cache, twins->key, &answer.core);
  return answer_replayed(answer, twins->formulas->items, twins->formulas->count, UNKNOWN_INTERNAL,
                         budget);
}

void twins_remember(const Twins *twins, Cache *cache, const Answer *answer) {
  if (twins->has_key && answer->kind == ANSWER_UNSATISFIABLE)
    record_put_reply(cache, twins->key, answer->kind, &answer->core);
  if (twins->has_key && answer->run && answer->run->step_count <= LONGEST_RUN)
    record_put_ranked_run(cache, key_of_run(twins), answer->run, &twins->variables);
}

Answer twins_solve(Oracle *oracle, const Formulas *formulas) {
  if (budget_is_cancelled(&oracle->budget))
    return answer_stopped(&oracle->budget);
  Twins twins = twins_of(&oracle->shapes, &oracle->supports, formulas);
  Answer answer = twins_recall(&twins, oracle->cache, &oracle->budget);
  if (answer.kind == ANSWER_UNKNOWN) {
    if (!oracle->solver)
      oracle->solver = solver_new(oracle->logic);
    oracle->solver_calls++;
    answer = solver_solve(oracle->solver, formulas->items, formulas->count, &oracle->budget);
    twins_remember(&twins, oracle->cache, &answer);
  }
  twins_free(&twins);
  return answer;
}
