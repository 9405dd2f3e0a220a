#include "check/ask/minimal.h"

static int descending(const void *a, const void *b) {
  size_t left = *(const size_t *)a, right = *(const size_t *)b;
  return (left < right) - (left > right);
}

bool subset_has(const Subset *subset, size_t position) {
  return position < subset->before ||
         (subset->also.count &&
          bsearch(&position, subset->also.items, subset->also.count, sizeof position, descending));
}

// Only members of the latest core are tried, the last first; all others can go unasked.
AnswerKind minimal_among(AskSubset *ask, void *context, size_t count, const Budget *budget,
                         Indices *set) {
  Subset subset = {count};
  Reply proof = ask(context, subset);
  AnswerKind kind = proof.kind;
  while (proof.core.count) {
    size_t position = VECTOR_POP(&proof.core);
    if (position >= subset.before)
      continue;
    subset.before = position;
    Reply reply = budget_is_cancelled(budget) ? (Reply){0} : ask(context, subset);
    if (reply.kind == ANSWER_UNSATISFIABLE) {
      reply_free(&proof);
      proof = reply;
    } else {
      VECTOR_PUSH(&subset.also, position);
      reply_free(&reply);
    }
  }
  *set = (Indices){0};
  while (subset.also.count)
    VECTOR_PUSH(set, VECTOR_POP(&subset.also));
  VECTOR_FREE(&subset.also);
  reply_free(&proof);
  return kind;
}

typedef struct Listed {
  Oracle *oracle;
  Question question;
  size_t fixed;
} Listed;

static Reply ask_listed(void *context, Subset subset) {
  const Listed *listed = context;
  Indices positions = {0};
  VECTOR_EACH (kept, &subset.also)
    VECTOR_PUSH(&positions, *kept);
  for (size_t i = listed->fixed; i < subset.before; i++)
    VECTOR_PUSH(&positions, i);
  Formulas formulas = {0};
  for (size_t i = 0; i < listed->fixed; i++)
    VECTOR_PUSH(&formulas, listed->question.formulas[i]);
  VECTOR_EACH (asked, &positions)
    VECTOR_PUSH(&formulas, listed->question.formulas[*asked]);
  Question question = listed->question;
  question.formulas = formulas.items;
  question.count = formulas.count;
  question.skips_run = true;
  Reply reply = oracle_ask(listed->oracle, question);
  reply_move_core(&reply, listed->fixed, positions.items);
  VECTOR_FREE(&formulas);
  VECTOR_FREE(&positions);
  return reply;
}

AnswerKind minimal_set(Oracle *oracle, Question question, size_t fixed, Indices *set) {
  Listed listed = {oracle, question, fixed};
  return minimal_among(ask_listed, &listed, question.count, &oracle->budget, set);
}
