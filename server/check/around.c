#include "check/around.h"

#include "check/ask/minimal.h"
#include "check/ask/records.h"

// A question about some of the instances around a goal. Subsets and cores go by Instance.index.
typedef struct Asking {
  Judge *judge;
  const Formula *goal;
  const Item *without;
  bool is_claim, needs_run;
  Patcher *patcher; // Of a large group, or NULL.
  Instances large;  // That group's members, which it does not own.
  Instances others;
  Fingerprint key; // Of all that the answer rests on, but for the subset.
  Subset subset;
} Asking;

static Asking asking_of(Judge *judge, const Formula *goal, const Item *without) {
  Asking asking = {judge, goal, without, .key = record_key(RECORD_GROUP_REPLY, &goal, 1)};
  if (without)
    asking.key = fingerprint_word(fingerprint_word(asking.key, without->instances[0]->index),
                                  without->instance_count);
  GroupList touched = groups_touched(&judge->groups, goal);
  VECTOR_EACH (group, &touched) {
    asking.key = fingerprint_join(asking.key, (*group)->fingerprint);
    if ((*group)->patcher && !asking.patcher) {
      asking.patcher = (*group)->patcher;
      asking.large = (*group)->members;
      continue;
    }
    VECTOR_EACH (member, &(*group)->members)
      VECTOR_PUSH(&asking.others, *member);
  }
  if (touched.count > 1)
    instances_sort(&asking.others);
  VECTOR_FREE(&touched);
  return asking;
}

static bool is_given(const Asking *asking, const Instance *instance) {
  return instance->item != asking->without && subset_has(&asking->subset, instance->index);
}

static bool is_chosen(const void *context, size_t position) {
  const Asking *asking = context;
  return position < asking->large.count && is_given(asking, asking->large.items[position]);
}

static void add_given(const Asking *asking, const Instances *instances, Instances *given) {
  VECTOR_EACH (instance, instances)
    if (is_given(asking, *instance))
      VECTOR_PUSH(given, *instance);
}

static Question pose_subset(void *askings, size_t goal, Subset subset, Formulas *formulas,
                            Indices *indices) {
  Asking *asking = (Asking *)askings + goal;
  asking->subset = subset;
  Instances given = {0};
  add_given(asking, &asking->large, &given);
  add_given(asking, &asking->others, &given);
  Question question = judge_pose(asking->judge, asking->goal, &given, formulas);
  VECTOR_EACH (instance, &given)
    VECTOR_PUSH(indices, (*instance)->index);
  VECTOR_FREE(&given);
  return question;
}

static Reply ask_in_full(Asking *asking) {
  Judge *judge = asking->judge;
  Formulas formulas = {0};
  Indices indices = {0};
  Question question = pose_subset(asking, 0, asking->subset, &formulas, &indices);
  bool learns = asking->patcher && !asking->others.count && patcher_wants_run(asking->patcher);
  question.skips_run = !asking->is_claim && !learns;
  Reply reply = oracle_ask(judge->oracle, question);
  if (learns && reply.sample)
    patcher_learn(asking->patcher, judge->oracle, reply.sample->run);
  reply_move_core(&reply, 1, indices.items);
  VECTOR_FREE(&indices);
  VECTOR_FREE(&formulas);
  return reply;
}

// The instances of other groups become part of the goal, and so of any core.
static Reply ask_patcher(const Asking *asking) {
  Oracle *oracle = asking->judge->oracle;
  Instances others = {0};
  add_given(asking, &asking->others, &others);
  Formulas parts = instances_formulas(asking->goal, &others);
  Reply reply =
      patcher_answer(asking->patcher, oracle, formula_all(oracle->logic, parts.items, parts.count),
                     (Chosen){is_chosen, asking}, asking->is_claim);
  VECTOR_EACH (member, &reply.core)
    *member = asking->large.items[*member]->index;
  for (size_t i = 0; reply.kind == ANSWER_UNSATISFIABLE && i < others.count; i++)
    VECTOR_PUSH(&reply.core, others.items[i]->index);
  indices_sort_distinct(&reply.core);
  VECTOR_FREE(&parts);
  VECTOR_FREE(&others);
  return reply;
}

// What the patcher asks the solver depends on the questions before. So its replies are cached too,
// and an unchanged spec calls no solver in whatever order it is checked.
static Reply ask_subset(void *askings, size_t goal, Subset subset) {
  Asking *asking = (Asking *)askings + goal;
  asking->subset = subset;
  if (!asking->patcher)
    return ask_in_full(asking);
  Cache *cache = asking->judge->oracle->cache;
  Fingerprint key = fingerprint_join(fingerprint_word(asking->key, subset.before), subset.digest);
  Reply reply = {0};
  reply.kind = record_get_reply(cache, key, &reply.core);
  if (reply.kind == ANSWER_UNSATISFIABLE ||
      (reply.kind == ANSWER_SATISFIABLE && !asking->needs_run))
    return reply;
  reply = asking->others.count <= GROUP_LARGE ? ask_patcher(asking) : (Reply){0};
  if (reply.backdrop && asking->needs_run && !backdrop_can_show(reply.backdrop, reply.sample->run))
    reply_free(&reply);
  if (reply.kind == ANSWER_UNKNOWN)
    reply = ask_in_full(asking);
  if (reply.kind != ANSWER_UNKNOWN)
    record_put_reply(cache, key, reply.kind, &reply.core);
  return reply;
}

static Reply ask_all(Asking *asking) {
  Reply reply = ask_subset(asking, 0, (Subset){SIZE_MAX});
  VECTOR_FREE(&asking->others);
  return reply;
}

Reply around_ask(Judge *judge, const Formula *goal, bool needs_run) {
  Asking asking = asking_of(judge, goal, NULL);
  asking.is_claim = true;
  asking.needs_run = needs_run;
  return ask_all(&asking);
}

AnswerKind around_decide(Judge *judge, const Formula *goal, const Item *without) {
  Asking asking = asking_of(judge, goal, without);
  Reply reply = ask_all(&asking);
  AnswerKind kind = reply.kind;
  reply_free(&reply);
  return kind;
}

static AnswerKind explain(Judge *judge, Asking *askings, size_t count, Instances *needed) {
  Indices set = {0};
  AnswerKind kind =
      minimal_among(judge->oracle, (Candidates){askings, count, ask_subset, pose_subset}, &set);
  *needed = (Instances){0};
  VECTOR_EACH (index, &set)
    VECTOR_PUSH(needed, judge->spec->instances.items[*index]);
  VECTOR_FREE(&set);
  for (size_t i = 0; i < count; i++)
    VECTOR_FREE(&askings[i].others);
  return kind;
}

AnswerKind around_explain(Judge *judge, const Formula *goal, const Item *without,
                          Instances *needed) {
  Asking asking = asking_of(judge, goal, without);
  return explain(judge, &asking, 1, needed);
}

AnswerKind around_explain_item(Judge *judge, const Item *item, Instances *needed) {
  Asking *askings = NEW_ARRAY(Asking, item->instance_count);
  for (size_t i = 0; i < item->instance_count; i++)
    askings[i] =
        asking_of(judge, formula_not(judge->spec->logic, item->instances[i]->formula), item);
  AnswerKind kind = explain(judge, askings, item->instance_count, needed);
  free(askings);
  return kind;
}

AnswerKind around_explain_among(Judge *judge, const Formula *goal, const Group *group, size_t count,
                                Instances *needed) {
  Fingerprint key = fingerprint_join(record_key(RECORD_PREFIX_REPLY, &goal, 1), group->fingerprint);
  Asking asking = {judge, goal, .patcher = group->patcher, .large = {group->members.items, count},
                   .key = fingerprint_word(key, count)};
  return explain(judge, &asking, 1, needed);
}
