#include "check/ask/oracle.h"

#include "check/ask/corner.h"
#include "check/ask/merge.h"
#include "check/ask/mirror.h"
#include "check/ask/records.h"
#include "check/ask/widen.h"

// A question that ran out of time is put again only with this many times as long to spend.
static const double RETRY_FACTOR = 2;

Oracle *oracle_new(Logic *logic, Cache *cache, const Budget *budget) {
  Oracle *oracle = NEW(Oracle);
  *oracle = (Oracle){.logic = logic, .cache = cache, .budget = *budget};
  oracle->idle = sample_new(run_new(NULL, 0, 1, 0), NULL);
  return oracle;
}

void oracle_delete(Oracle *oracle) {
  if (!oracle)
    return;
  if (oracle->solver)
    solver_delete(oracle->solver);
  pool_free(&oracle->pool);
  sample_release(oracle->idle);
  supports_free(&oracle->supports);
  shapes_free(&oracle->shapes);
  free(oracle);
}

void reply_free(Reply *reply) {
  sample_release(reply->sample);
  VECTOR_FREE(&reply->core);
  *reply = (Reply){0};
}

void reply_move_core(Reply *reply, size_t fixed, const size_t *positions) {
  size_t kept = 0;
  for (size_t i = 0; i < reply->core.count; i++)
    if (reply->core.items[i] >= fixed)
      reply->core.items[kept++] = positions[reply->core.items[i] - fixed];
  reply->core.count = kept;
  indices_sort_distinct(&reply->core);
}

void oracle_note_doubt(Oracle *oracle, UnknownCause cause) {
  if (!oracle->doubt.any)
    oracle->doubt.cause = cause;
  oracle->doubt.any = true;
  oracle->doubt.starved |= cause == UNKNOWN_BUDGET;
}

static Fingerprint goal_key(RecordKind kind, Question question) {
  return record_key(kind, question.formulas, 1);
}

// False unless the question holds every formula of the stored core.
static bool recall_core(Oracle *oracle, Question question, Fingerprint key, Reply *reply) {
  Formulas core = record_get_core(oracle->cache, oracle->logic, key);
  Map missing = {0};
  VECTOR_EACH (member, &core)
    map_add(&missing, key_pointer(*member));
  Indices positions = {0};
  for (size_t i = 0; i < question.count && missing.count; i++)
    if (map_has(&missing, key_pointer(question.formulas[i]))) {
      map_remove(&missing, key_pointer(question.formulas[i]));
      VECTOR_PUSH(&positions, i);
    }
  bool found = core.count && !missing.count;
  if (found)
    *reply = (Reply){.kind = ANSWER_UNSATISFIABLE, .core = positions};
  else
    VECTOR_FREE(&positions);
  map_free(&missing);
  VECTOR_FREE(&core);
  return found;
}

static bool recall_any_core(Oracle *oracle, Question question, Reply *reply) {
  KeyList cores = record_get_list(oracle->cache, goal_key(RECORD_CORES_OF_GOAL, question));
  for (size_t i = 0; i < cores.count; i++)
    if (recall_core(oracle, question, cores.keys[i], reply))
      return true;
  return false;
}

static Sample *recall_run(Oracle *oracle, Question question, Fingerprint key) {
  Run *run = record_get_run(oracle->cache, oracle->logic, key);
  return run ? sample_new(run, question.near) : NULL;
}

static bool try_sample(Oracle *oracle, Question question, Sample *sample, Reply *reply) {
  if (!sample || !sample_satisfies(sample, &oracle->supports, question.formulas, question.count,
                                   &oracle->budget))
    return false;
  *reply = (Reply){.kind = ANSWER_SATISFIABLE, .sample = sample_retain(sample)};
  return true;
}

static bool try_pool(Oracle *oracle, Question question, Reply *reply) {
  Samples candidates = pool_candidates(&oracle->pool, question.near,
                                       supports_of(&oracle->supports, question.formulas[0]));
  bool found = false;
  for (size_t i = 0; i < candidates.count && !found; i++)
    found = try_sample(oracle, question, candidates.items[i], reply);
  VECTOR_FREE(&candidates);
  return found;
}

static bool try_corner(Oracle *oracle, Question question, bool is_largest, Reply *reply) {
  const Formula *goal = question.formulas[0];
  Run *run = corner_run(goal, supports_of(&oracle->supports, goal), is_largest);
  Sample *sample = run ? sample_new(run, NULL) : NULL;
  bool found = try_sample(oracle, question, sample, reply);
  sample_release(sample);
  return found;
}

// If none serves, `latest` gets the one that served last, as a place to start from.
static bool try_runs_of_goal(Oracle *oracle, Question question, Reply *reply, Sample **latest) {
  KeyList runs = record_get_list(oracle->cache, goal_key(RECORD_RUNS_OF_GOAL, question));
  for (size_t i = 0; i < runs.count && reply->kind == ANSWER_UNKNOWN; i++) {
    Sample *sample = recall_run(oracle, question, runs.keys[i]);
    if (try_sample(oracle, question, sample, reply))
      pool_add(&oracle->pool, question.near, sample);
    if (*latest)
      sample_release(sample);
    else
      *latest = sample;
  }
  return reply->kind != ANSWER_UNKNOWN;
}

// A run of a large spec may answer many small questions, and is not stored whole for each.
static Fingerprint remember_run(Oracle *oracle, Question question, const Run *run) {
  size_t mentions = 0;
  for (size_t i = 0; i < question.count && mentions < run->variable_count; i++)
    mentions += supports_of(&oracle->supports, question.formulas[i])->count;
  if (mentions >= run->variable_count)
    return record_put_run(oracle->cache, run);
  Run *confined = merge_confine(run, &oracle->supports, question.formulas, question.count);
  Fingerprint key = record_put_run(oracle->cache, confined);
  run_delete(confined);
  return key;
}

static void remember(Oracle *oracle, Question question, Fingerprint key, const Reply *reply) {
  bool has_run = reply->kind == ANSWER_SATISFIABLE;
  AnswerRecord record = {.kind = reply->kind};
  record.support = has_run ? remember_run(oracle, question, reply->sample->run)
                           : record_put_core(oracle->cache, question.formulas, &reply->core);
  cache_put(oracle->cache, key, &record, sizeof record);
  record_add_to_list(oracle->cache,
                     goal_key(has_run ? RECORD_RUNS_OF_GOAL : RECORD_CORES_OF_GOAL, question),
                     record.support);
}

static Reply solve(Oracle *oracle, Question question, Fingerprint key, Sample *start) {
  AnswerRecord failure = {.seconds = budget_seconds_left(&oracle->budget)};
  Reply reply = mirror_solve(oracle, question);
  if (reply.kind == ANSWER_UNKNOWN)
    reply = widen_solve(oracle, question, start, &failure.cause);
  if (reply.sample)
    pool_add(&oracle->pool, question.near, reply.sample);
  if (reply.kind != ANSWER_UNKNOWN)
    return reply;
  oracle_note_doubt(oracle, failure.cause);
  // Whether a limit is reached depends on what else the analysis has asked.
  if (!budget_is_cancelled(&oracle->budget) && failure.cause != UNKNOWN_LIMIT)
    cache_put(oracle->cache, key, &failure, sizeof failure);
  return reply;
}

static bool is_hopeless(const Oracle *oracle, const AnswerRecord *failure) {
  return failure->cause != UNKNOWN_BUDGET ||
         budget_seconds_left(&oracle->budget) < failure->seconds * RETRY_FACTOR;
}

// `failure` is how the solver fared with this very question before, or NULL.
static Reply work_out(Oracle *oracle, Question question, Fingerprint key,
                      const AnswerRecord *failure) {
  Reply reply = {0};
  if (recall_any_core(oracle, question, &reply))
    return reply;
  if (budget_is_spent(&oracle->budget)) {
    oracle_note_doubt(oracle, failure ? failure->cause : UNKNOWN_BUDGET);
    return reply;
  }
  Sample *latest = NULL;
  if (!try_sample(oracle, question, question.near ? question.near : oracle->idle, &reply) &&
      !try_runs_of_goal(oracle, question, &reply, &latest) && !try_pool(oracle, question, &reply) &&
      !try_corner(oracle, question, true, &reply) && !try_corner(oracle, question, false, &reply)) {
    if (failure && is_hopeless(oracle, failure))
      oracle_note_doubt(oracle, failure->cause);
    else
      reply = solve(oracle, question, key, question.near ? question.near : latest);
  }
  sample_release(latest);
  return reply;
}

static bool recall_answer(Oracle *oracle, Question question, const AnswerRecord *record,
                          Reply *reply) {
  if (record->kind == ANSWER_UNSATISFIABLE)
    return recall_core(oracle, question, record->support, reply);
  if (record->kind == ANSWER_SATISFIABLE)
    reply->sample = recall_run(oracle, question, record->support);
  if (!reply->sample)
    return false;
  reply->kind = ANSWER_SATISFIABLE;
  for (size_t i = 0; i < question.count; i++)
    sample_note_true(reply->sample, question.formulas[i]);
  return true;
}

static bool is_trivial(Oracle *oracle, Question question, Reply *reply) {
  if (!question.count) {
    *reply = (Reply){.kind = ANSWER_SATISFIABLE, .sample = sample_retain(oracle->idle)};
    return true;
  }
  for (size_t i = 0; i < question.count; i++)
    if (question.formulas[i]->kind == FORMULA_FALSE) {
      reply->kind = ANSWER_UNSATISFIABLE;
      VECTOR_PUSH(&reply->core, i);
      return true;
    }
  return false;
}

static Reply ask(Oracle *oracle, Question question, bool skips_core) {
  Reply reply = {0};
  if (is_trivial(oracle, question, &reply))
    return reply;
  Fingerprint key = record_key(RECORD_ANSWER, question.formulas, question.count);
  AnswerRecord record;
  bool is_recorded = record_get_answer(oracle->cache, key, &record);
  if (is_recorded &&
      (record.kind == ANSWER_SATISFIABLE ? question.skips_run
                                         : record.kind == ANSWER_UNSATISFIABLE && skips_core))
    return (Reply){.kind = record.kind};
  if (is_recorded && recall_answer(oracle, question, &record, &reply))
    return reply;
  bool has_failed = is_recorded && record.kind == ANSWER_UNKNOWN;
  reply = work_out(oracle, question, key, has_failed ? &record : NULL);
  if (reply.kind != ANSWER_UNKNOWN)
    remember(oracle, question, key, &reply);
  return reply;
}

Reply oracle_ask(Oracle *oracle, Question question) {
  return ask(oracle, question, false);
}

bool oracle_remembers(Oracle *oracle, Question question) {
  AnswerRecord record;
  Fingerprint key = record_key(RECORD_ANSWER, question.formulas, question.count);
  return record_get_answer(oracle->cache, key, &record) && record.kind != ANSWER_UNKNOWN;
}

AnswerKind oracle_decide(Oracle *oracle, Question question) {
  question.skips_run = true;
  Reply reply = ask(oracle, question, true);
  AnswerKind kind = reply.kind;
  reply_free(&reply);
  return kind;
}

AnswerKind oracle_decide_one(Oracle *oracle, const Formula *formula) {
  return oracle_decide(oracle, (Question){&formula, 1});
}

// What the two share need not be refuted, and as a list the solver need not see most of it.
static AnswerKind refute_conjunction(Oracle *oracle, const Formula *premise,
                                     const Formula *conclusion) {
  Formulas asked = {0}, open = {0};
  Map given = {0};
  VECTOR_PUSH(&asked, NULL);
  for (size_t i = 0; i < premise->operand_count; i++)
    if (map_add(&given, key_pointer(premise->operands[i])))
      VECTOR_PUSH(&asked, premise->operands[i]);
  for (size_t i = 0; i < conclusion->operand_count; i++)
    if (!map_has(&given, key_pointer(conclusion->operands[i])))
      VECTOR_PUSH(&open, conclusion->operands[i]);
  asked.items[0] = formula_not(oracle->logic, formula_all(oracle->logic, open.items, open.count));
  AnswerKind kind = oracle_decide(oracle, (Question){asked.items, asked.count, oracle->idle});
  map_free(&given);
  VECTOR_FREE(&open);
  VECTOR_FREE(&asked);
  return kind;
}

AnswerKind oracle_refute(Oracle *oracle, const Formula *premise, const Formula *conclusion) {
  if (premise == conclusion)
    return ANSWER_UNSATISFIABLE;
  if (premise->kind == FORMULA_AND && conclusion->kind == FORMULA_AND)
    return refute_conjunction(oracle, premise, conclusion);
  const Formula *formulas[] = {formula_not(oracle->logic, conclusion), premise};
  return oracle_decide(oracle, (Question){formulas, 2});
}
