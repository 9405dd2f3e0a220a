#include "check/around.h"

#include "check/ask/minimal.h"

// A question about some members of one large group.
typedef struct Asking {
  Judge *judge;
  const Group *group;
  const Formula *goal;
  const Item *without;
  bool skips_run;
  Subset subset;
} Asking;

static bool is_given(const void *context, size_t position) {
  const Asking *asking = context;
  bool is_in_subset = position < asking->subset.before;
  for (size_t i = 0; !is_in_subset && i < asking->subset.also.count; i++)
    is_in_subset = asking->subset.also.items[i] == position;
  return is_in_subset && asking->group->members.items[position]->item != asking->without;
}

static Reply ask_in_full(const Asking *asking) {
  Judge *judge = asking->judge;
  const Group *group = asking->group;
  Instances given = {0};
  Indices positions = {0};
  for (size_t i = 0; i < group->members.count; i++)
    if (is_given(asking, i)) {
      VECTOR_PUSH(&given, group->members.items[i]);
      VECTOR_PUSH(&positions, i);
    }
  Formulas formulas = {0};
  Question question = judge_pose(judge, asking->goal, &given, &formulas);
  bool learns = patcher_wants_run(group->patcher);
  question.skips_run = asking->skips_run && !learns;
  Reply reply = oracle_ask(judge->oracle, question);
  if (learns && reply.sample)
    patcher_learn(group->patcher, reply.sample->run, &judge->oracle->budget);
  reply_move_core(&reply, 1, positions.items);
  VECTOR_FREE(&formulas);
  VECTOR_FREE(&positions);
  VECTOR_FREE(&given);
  return reply;
}

static Reply ask_subset(void *context, Subset subset) {
  Asking *asking = context;
  asking->subset = subset;
  Reply reply = patcher_answer(asking->group->patcher, asking->judge->oracle, asking->goal,
                               (Chosen){is_given, asking});
  return reply.kind != ANSWER_UNKNOWN ? reply : ask_in_full(asking);
}

// Its `group` is NULL unless the goal lies in one that is large.
static Asking asking_of(Judge *judge, const Formula *goal, const Item *without, bool skips_run) {
  const Group *group = groups_only_around(&judge->groups, goal);
  return (Asking){judge, group && group->patcher ? group : NULL, goal, without, skips_run};
}

Reply around_ask(Judge *judge, const Formula *goal, const Item *without) {
  Asking asking = asking_of(judge, goal, without, false);
  if (asking.group)
    return ask_subset(&asking, (Subset){SIZE_MAX});
  Instances given = judge_others(judge, without, goal);
  Reply reply = judge_ask(judge, goal, &given);
  VECTOR_FREE(&given);
  return reply;
}

AnswerKind around_decide(Judge *judge, const Formula *goal, const Item *without) {
  Asking asking = asking_of(judge, goal, without, true);
  if (asking.group) {
    Reply reply = ask_subset(&asking, (Subset){SIZE_MAX});
    AnswerKind kind = reply.kind;
    reply_free(&reply);
    return kind;
  }
  Instances given = judge_others(judge, without, goal);
  AnswerKind kind = judge_decide(judge, goal, &given);
  VECTOR_FREE(&given);
  return kind;
}

AnswerKind around_explain(Judge *judge, const Formula *goal, const Item *without,
                          Instances *needed) {
  Asking asking = asking_of(judge, goal, without, true);
  if (!asking.group) {
    Instances given = judge_others(judge, without, goal);
    AnswerKind kind = judge_explain(judge, goal, &given, needed);
    VECTOR_FREE(&given);
    return kind;
  }
  const Instances *members = &asking.group->members;
  Indices set = {0};
  AnswerKind kind =
      minimal_among(ask_subset, &asking, members->count, &judge->oracle->budget, &set);
  *needed = (Instances){0};
  VECTOR_EACH (position, &set)
    VECTOR_PUSH(needed, members->items[*position]);
  VECTOR_FREE(&set);
  return kind;
}
