#include "check/around.h"

#include "check/ask/minimal.h"

// A question about some of the instances around a goal.
typedef struct Asking {
  Judge *judge;
  const Formula *goal;
  const Item *without;
  bool skips_run;
  Patcher *patcher;  // If they are one large group.
  Instances members; // That group's, or else a list of its own.
  Subset subset;
} Asking;

static Asking asking_of(Judge *judge, const Formula *goal, const Item *without, bool skips_run) {
  const Group *group = groups_only_around(&judge->groups, goal);
  Patcher *patcher = group ? group->patcher : NULL;
  return (Asking){judge,   goal,
                  without, skips_run,
                  patcher, patcher ? group->members : groups_around(&judge->groups, goal)};
}

static void asking_free(Asking *asking) {
  if (!asking->patcher)
    VECTOR_FREE(&asking->members);
}

static bool is_given(const void *context, size_t position) {
  const Asking *asking = context;
  return subset_has(&asking->subset, position) &&
         asking->members.items[position]->item != asking->without;
}

static Reply ask_in_full(const Asking *asking) {
  Judge *judge = asking->judge;
  Instances given = {0};
  Indices positions = {0};
  for (size_t i = 0; i < asking->members.count; i++)
    if (is_given(asking, i)) {
      VECTOR_PUSH(&given, asking->members.items[i]);
      VECTOR_PUSH(&positions, i);
    }
  Formulas formulas = {0};
  Question question = judge_pose(judge, asking->goal, &given, &formulas);
  bool learns = asking->patcher && patcher_wants_run(asking->patcher);
  question.skips_run = asking->skips_run && !learns;
  Reply reply = oracle_ask(judge->oracle, question);
  if (learns && reply.sample)
    patcher_learn(asking->patcher, reply.sample->run, &judge->oracle->budget);
  reply_move_core(&reply, 1, positions.items);
  VECTOR_FREE(&formulas);
  VECTOR_FREE(&positions);
  VECTOR_FREE(&given);
  return reply;
}

static Reply ask_subset(void *context, Subset subset) {
  Asking *asking = context;
  asking->subset = subset;
  Reply reply = {0};
  if (asking->patcher)
    reply = patcher_answer(asking->patcher, asking->judge->oracle, asking->goal,
                           (Chosen){is_given, asking}, !asking->skips_run);
  return reply.kind != ANSWER_UNKNOWN ? reply : ask_in_full(asking);
}

static Reply ask_all(Asking asking) {
  Reply reply = ask_subset(&asking, (Subset){SIZE_MAX});
  asking_free(&asking);
  return reply;
}

Reply around_ask(Judge *judge, const Formula *goal, const Item *without) {
  return ask_all(asking_of(judge, goal, without, false));
}

AnswerKind around_decide(Judge *judge, const Formula *goal, const Item *without) {
  Reply reply = ask_all(asking_of(judge, goal, without, true));
  AnswerKind kind = reply.kind;
  reply_free(&reply);
  return kind;
}

static AnswerKind explain(Asking asking, Instances *needed) {
  Indices set = {0};
  AnswerKind kind =
      minimal_among(ask_subset, &asking, asking.members.count, &asking.judge->oracle->budget, &set);
  *needed = (Instances){0};
  VECTOR_EACH (position, &set)
    VECTOR_PUSH(needed, asking.members.items[*position]);
  VECTOR_FREE(&set);
  asking_free(&asking);
  return kind;
}

AnswerKind around_explain(Judge *judge, const Formula *goal, const Item *without,
                          Instances *needed) {
  return explain(asking_of(judge, goal, without, true), needed);
}

AnswerKind around_explain_among(Judge *judge, const Formula *goal, Patcher *patcher,
                                const Instances *given, Instances *needed) {
  return explain((Asking){judge, goal, .skips_run = true, patcher, *given}, needed);
}
