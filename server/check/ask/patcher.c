#include "check/ask/patcher.h"

#include "check/ask/attempt.h"
#include "check/ask/duties.h"

enum { FEW_ROUNDS = 2, MOST_ROUNDS = 6, MOST_RUNS_LEARNED = 8, LEARNED_BEFORE_LEAP = 4 };
// It rests for good once it has failed this many times more than it has helped.
enum { PATIENCE = 16 };
// Duties make for longer runs, so they come first only if more than one run in so many needs
// them.
enum { RARE = 8 };

struct Patcher {
  Formulas formulas;
  Sample *first; // Until it has become a backdrop.
  Ground ground;
  Lemmas lemmas;
  bool is_indexed, has_tried_duties, has_just_failed;
  size_t runs_learned, runs_found, runs_with_duties, helped, failed;
};

Patcher *patcher_new(Formulas formulas, Sample *run) {
  Patcher *patcher = NEW(Patcher);
  patcher->formulas = formulas;
  patcher->first = sample_retain(run);
  return patcher;
}

void patcher_delete(Patcher *patcher) {
  if (!patcher)
    return;
  Ground *ground = &patcher->ground;
  VECTOR_EACH (backdrop, &ground->backdrops)
    backdrop_delete(*backdrop);
  VECTOR_FREE(&ground->backdrops);
  free(ground->waits);
  tiling_free(&ground->tiling);
  users_free(&ground->users);
  lemmas_free(&patcher->lemmas);
  VECTOR_FREE(&patcher->formulas);
  sample_release(patcher->first);
  free(patcher);
}

static bool is_resting(const Patcher *patcher) {
  return patcher->failed > patcher->helped + PATIENCE;
}

bool patcher_wants_run(const Patcher *patcher) {
  return patcher->has_just_failed && !is_resting(patcher) &&
         patcher->runs_learned < MOST_RUNS_LEARNED;
}

static bool add_backdrop(Ground *ground, const Run *run, const Budget *budget) {
  Backdrop *backdrop = backdrop_new(&ground->users, run, budget);
  if (backdrop)
    VECTOR_PUSH(&ground->backdrops, backdrop);
  return backdrop;
}

// Questions come in the order of the formulas. If each needs more to happen than the one before, a
// run in which the last formula comes into play serves them all.
static void leap_to_end(Patcher *patcher, Oracle *oracle) {
  Formulas asked = {0};
  const Variables *variables = supports_of(&oracle->supports, VECTOR_LAST(&patcher->formulas));
  VECTOR_EACH (variable, variables)
    if (variable_is_boolean(*variable))
      VECTOR_PUSH(&asked,
                  formula_eventually(oracle->logic, formula_atom(oracle->logic, *variable), NULL));
  VECTOR_EACH (formula, &patcher->formulas)
    VECTOR_PUSH(&asked, *formula);
  Doubt doubt = oracle->doubt;
  Reply reply = oracle_ask(oracle, (Question){asked.items, asked.count});
  oracle->doubt = doubt;
  if (reply.sample)
    add_backdrop(&patcher->ground, reply.sample->run, &oracle->budget);
  reply_free(&reply);
  VECTOR_FREE(&asked);
}

void patcher_learn(Patcher *patcher, Oracle *oracle, const Run *run) {
  add_backdrop(&patcher->ground, run, &oracle->budget);
  if (++patcher->runs_learned == LEARNED_BEFORE_LEAP)
    leap_to_end(patcher, oracle);
}

// False if time ran out.
static bool prepare(Patcher *patcher, Oracle *oracle) {
  Ground *ground = &patcher->ground;
  if (!patcher->is_indexed) {
    tiling_free(&ground->tiling);
    users_free(&ground->users);
    ground->users = users_new(&oracle->supports, &patcher->formulas, &oracle->budget);
    ground->tiling = tiling_new(&ground->users, &oracle->budget);
    patcher->is_indexed = !budget_is_cancelled(&oracle->budget);
  }
  if (!patcher->is_indexed)
    return false;
  if (patcher->first && (add_backdrop(ground, patcher->first->run, &oracle->budget) ||
                         !budget_is_spent(&oracle->budget))) {
    sample_release(patcher->first);
    patcher->first = NULL;
  }
  return !patcher->first;
}

static void take_up_duties(Patcher *patcher, Oracle *oracle) {
  Ground *ground = &patcher->ground;
  bool *waits = NEW_ARRAY(bool, patcher->formulas.count);
  Sample *busy = duties_assign(&ground->tiling, oracle, waits);
  if (busy && add_backdrop(ground, busy->run, &oracle->budget))
    ground->waits = waits;
  else
    free(waits);
  sample_release(busy);
  patcher->has_tried_duties = ground->waits || !budget_is_spent(&oracle->budget);
}

static Reply patch(Patcher *patcher, Oracle *oracle, const Formula *goal, Chosen chosen,
                   bool is_claim) {
  Ground *ground = &patcher->ground;
  Doubt doubt = oracle->doubt;
  // Duties get in the way of a proof, so a claim always has a round without them.
  bool needs_duties = patcher->runs_with_duties * RARE > patcher->runs_found;
  Reply reply = is_claim ? attempt_refute_inside(ground, oracle, goal, chosen) : (Reply){0};
  if (reply.kind == ANSWER_UNKNOWN && (is_claim || !needs_duties))
    reply = attempt_answer(ground, oracle, goal, chosen, false, needs_duties ? 1 : FEW_ROUNDS);
  if (reply.kind == ANSWER_UNKNOWN && !budget_is_spent(&oracle->budget)) {
    if (!patcher->has_tried_duties)
      take_up_duties(patcher, oracle);
    reply = attempt_answer(ground, oracle, goal, chosen, true, MOST_ROUNDS);
    patcher->runs_with_duties += ground->waits && reply.sample;
  }
  oracle->doubt = doubt;
  patcher->runs_found += reply.sample != NULL;
  patcher->helped += reply.kind != ANSWER_UNKNOWN;
  patcher->has_just_failed = reply.kind == ANSWER_UNKNOWN && !budget_is_spent(&oracle->budget);
  patcher->failed += patcher->has_just_failed;
  return reply;
}

Reply patcher_answer(Patcher *patcher, Oracle *oracle, const Formula *goal, Chosen chosen,
                     bool is_claim) {
  patcher->has_just_failed = false;
  if (!prepare(patcher, oracle))
    return (Reply){0};
  Reply reply = is_resting(patcher) ? (Reply){0} : patch(patcher, oracle, goal, chosen, is_claim);
  if (reply.kind == ANSWER_UNKNOWN && patcher->lemmas.count && !budget_is_spent(&oracle->budget))
    reply = lemmas_refute(&patcher->lemmas, &patcher->ground.tiling, oracle, goal, chosen);
  return reply;
}

void patcher_add_lemma(Patcher *patcher, Lemma lemma) {
  VECTOR_PUSH(&patcher->lemmas, lemma);
}
