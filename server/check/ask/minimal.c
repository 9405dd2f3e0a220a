#include "check/ask/minimal.h"

typedef struct Shrinking {
  Oracle *oracle;
  Question question;
  size_t fixed;
  Indices needed; // Descending.
  bool *in_core;  // By position: in the latest core, so that all others can go unasked.
} Shrinking;

// Asks about the formulas before `position` and those known to be needed.
static bool can_drop(Shrinking *shrinking, size_t position) {
  Indices positions = {0};
  for (size_t i = 0; i < shrinking->fixed; i++)
    VECTOR_PUSH(&positions, i);
  VECTOR_EACH (kept, &shrinking->needed)
    VECTOR_PUSH(&positions, *kept);
  for (size_t i = shrinking->fixed; i < position; i++)
    VECTOR_PUSH(&positions, i);
  Formulas formulas = {0};
  VECTOR_EACH (asked, &positions)
    VECTOR_PUSH(&formulas, shrinking->question.formulas[*asked]);
  Question question = shrinking->question;
  question.formulas = formulas.items;
  question.count = formulas.count;
  Reply reply = oracle_ask(shrinking->oracle, question);
  bool dropped = reply.kind == ANSWER_UNSATISFIABLE;
  for (size_t i = 0; dropped && i < position; i++)
    shrinking->in_core[i] = false;
  VECTOR_EACH (member, &reply.core)
    shrinking->in_core[positions.items[*member]] = true;
  reply_free(&reply);
  VECTOR_FREE(&formulas);
  VECTOR_FREE(&positions);
  return dropped;
}

AnswerKind minimal_set(Oracle *oracle, Question question, size_t fixed, Indices *set) {
  *set = (Indices){0};
  question.skips_run = true;
  Reply reply = oracle_ask(oracle, question);
  AnswerKind kind = reply.kind;
  Shrinking shrinking = {oracle, question, fixed, .in_core = NEW_ARRAY(bool, question.count)};
  VECTOR_EACH (member, &reply.core)
    shrinking.in_core[*member] = true;
  for (size_t i = question.count; i-- > fixed;)
    if (shrinking.in_core[i] && (budget_is_cancelled(&oracle->budget) || !can_drop(&shrinking, i)))
      VECTOR_PUSH(&shrinking.needed, i);
  while (shrinking.needed.count)
    VECTOR_PUSH(set, VECTOR_POP(&shrinking.needed));
  VECTOR_FREE(&shrinking.needed);
  free(shrinking.in_core);
  reply_free(&reply);
  return kind;
}
