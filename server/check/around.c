#include "check/around.h"

#include "check/ask/minimal.h"
#include "check/ask/records.h"

// A question about some of the instances around a goal.
typedef struct Asking {
  Judge *judge;
  const Formula *goal;
  const Item *without;
  bool is_claim;
  const Group *large; // If they are that one group.
  Patcher *patcher;
  Instances members; // A list of its own, unless there is a patcher.
  Subset subset;
} Asking;

static Asking asking_of(Judge *judge, const Formula *goal, const Item *without, bool is_claim) {
  Asking asking = {judge, goal, without, is_claim};
  const Group *group = groups_only_around(&judge->groups, goal);
  if (group && group->patcher) {
    asking.large = group;
    asking.patcher = group->patcher;
  }
  asking.members = asking.large ? group->members : groups_around(&judge->groups, goal);
  return asking;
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
  question.skips_run = !asking->is_claim && !learns;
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
                           (Chosen){is_given, asking}, asking->is_claim);
  return reply.kind != ANSWER_UNKNOWN ? reply : ask_in_full(asking);
}

// What the patcher asks the solver depends on the questions before. So the results for a large
// group are kept whole, and an unchanged spec calls no solver in whatever order it is checked.
static Fingerprint key_of(const Asking *asking, RecordKind kind) {
  const Item *without = asking->without;
  Fingerprint key =
      fingerprint_join(record_key(kind, &asking->goal, 1), asking->large->fingerprint);
  return without ? fingerprint_word(fingerprint_word(key, without->instances[0]->index),
                                    without->instance_count)
                 : key;
}

static Reply ask_all(Asking asking, bool skips_run) {
  Cache *cache = asking.judge->oracle->cache;
  AnswerRecord record;
  if (asking.large && record_get_answer(cache, key_of(&asking, RECORD_GROUP_ANSWER), &record) &&
      (skips_run || record.kind == ANSWER_UNSATISFIABLE))
    return (Reply){record.kind};
  Reply reply = ask_subset(&asking, (Subset){SIZE_MAX});
  record = (AnswerRecord){reply.kind};
  if (asking.large && reply.kind != ANSWER_UNKNOWN)
    cache_put(cache, key_of(&asking, RECORD_GROUP_ANSWER), &record, sizeof record);
  VECTOR_FREE(&reply.core);
  asking_free(&asking);
  return reply;
}

Reply around_ask(Judge *judge, const Formula *goal) {
  return ask_all(asking_of(judge, goal, NULL, true), false);
}

Reply around_ask_claim(Judge *judge, const Formula *goal) {
  return ask_all(asking_of(judge, goal, NULL, true), judge->skips_runs);
}

AnswerKind around_decide(Judge *judge, const Formula *goal, const Item *without) {
  Reply reply = ask_all(asking_of(judge, goal, without, false), true);
  AnswerKind kind = reply.kind;
  reply_free(&reply);
  return kind;
}

static AnswerKind find_minimal(Asking *asking, Indices *set) {
  Oracle *oracle = asking->judge->oracle;
  if (asking->large && record_get_positions(oracle->cache, key_of(asking, RECORD_GROUP_SET), set))
    return ANSWER_UNSATISFIABLE;
  AnswerKind kind = minimal_among(ask_subset, asking, asking->members.count, &oracle->budget, set);
  if (asking->large && kind == ANSWER_UNSATISFIABLE && !oracle->doubt.any &&
      !budget_is_cancelled(&oracle->budget))
    cache_put(oracle->cache, key_of(asking, RECORD_GROUP_SET), set->items,
              set->count * sizeof *set->items);
  return kind;
}

static AnswerKind explain(Asking asking, Instances *needed) {
  Indices set = {0};
  AnswerKind kind = find_minimal(&asking, &set);
  *needed = (Instances){0};
  VECTOR_EACH (position, &set)
    VECTOR_PUSH(needed, asking.members.items[*position]);
  VECTOR_FREE(&set);
  asking_free(&asking);
  return kind;
}

AnswerKind around_explain(Judge *judge, const Formula *goal, const Item *without,
                          Instances *needed) {
  return explain(asking_of(judge, goal, without, false), needed);
}

AnswerKind around_explain_among(Judge *judge, const Formula *goal, Patcher *patcher,
                                const Instances *given, Instances *needed) {
  return explain((Asking){judge, goal, .patcher = patcher, .members = *given}, needed);
}
