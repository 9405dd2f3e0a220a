#include "check/ask/conjuncts.h"

#include "check/ask/patcher.h"
#include "check/ask/records.h"

static bool is_not_left_out(const void *left_out, size_t position) {
  return position != *(const size_t *)left_out;
}

static Reply ask_without(Patcher *patcher, Oracle *oracle, const Formula *goal, size_t left_out) {
  return patcher_answer(patcher, oracle, goal, (Chosen){is_not_left_out, &left_out}, true);
}

static void mark_needed(Patcher *patcher, Oracle *oracle, const Formula *conjunct,
                        bool *is_needed) {
  const Formula *goal = formula_not(oracle->logic, conjunct);
  Reply proof = ask_without(patcher, oracle, goal, SIZE_MAX);
  VECTOR_EACH (position, &proof.core) {
    if (is_needed[*position])
      continue;
    Reply reply = ask_without(patcher, oracle, goal, *position);
    is_needed[*position] = reply.kind == ANSWER_SATISFIABLE;
    reply_free(&reply);
  }
  reply_free(&proof);
}

static Indices find_needed(Oracle *oracle, const Formula *claim, Question premises, Sample *run) {
  Formulas formulas = {0};
  for (size_t i = 0; i < premises.count; i++)
    VECTOR_PUSH(&formulas, premises.formulas[i]);
  Patcher *patcher = patcher_new(formulas, run);
  bool *is_needed = NEW_ARRAY(bool, premises.count);
  for (size_t i = 0; i < claim->operand_count && !budget_is_spent(&oracle->budget); i++)
    mark_needed(patcher, oracle, claim->operands[i], is_needed);
  Indices needed = {0};
  for (size_t i = 0; i < premises.count; i++)
    if (is_needed[i])
      VECTOR_PUSH(&needed, i);
  free(is_needed);
  patcher_delete(patcher);
  return needed;
}

Indices conjuncts_find_needed(Oracle *oracle, const Formula *claim, Question premises) {
  Indices needed = {0};
  if (claim->kind != FORMULA_AND)
    return needed;
  // Positions depend on the order.
  Fingerprint key = record_key(RECORD_NEEDED, &claim, 1);
  for (size_t i = 0; i < premises.count; i++)
    key = fingerprint_join(key, premises.formulas[i]->fingerprint);
  if (record_get_reply(oracle->cache, key, &needed) != ANSWER_UNKNOWN)
    return needed;
  Doubt doubt = oracle->doubt;
  Reply reply = oracle_ask(oracle, premises);
  oracle->doubt = doubt;
  if (reply.sample)
    needed = find_needed(oracle, claim, premises, reply.sample);
  if (!budget_is_spent(&oracle->budget))
    record_put_reply(oracle->cache, key, ANSWER_UNSATISFIABLE, &needed);
  reply_free(&reply);
  return needed;
}
