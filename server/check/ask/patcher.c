#include "check/ask/patcher.h"

#include "check/ask/merge.h"

enum { MOST_SENT = 96, MOST_ROUNDS = 6, MOST_RUNS_LEARNED = 8 };
// It rests for good once it has failed this many times more than it has helped.
enum { PATIENCE = 16 };

struct Patcher {
  Formulas formulas;
  Sample *first; // Until it has become a backdrop.
  Users users;
  VECTOR(Backdrop *) backdrops; // The one that served last comes first.
  size_t runs_learned, helped, failed;
};

Patcher *patcher_new(const Formulas *formulas, Sample *run) {
  Patcher *patcher = NEW(Patcher);
  VECTOR_EACH (formula, formulas)
    VECTOR_PUSH(&patcher->formulas, *formula);
  patcher->first = sample_retain(run);
  return patcher;
}

void patcher_delete(Patcher *patcher) {
  if (!patcher)
    return;
  VECTOR_EACH (backdrop, &patcher->backdrops)
    backdrop_delete(*backdrop);
  VECTOR_FREE(&patcher->backdrops);
  VECTOR_FREE(&patcher->formulas);
  users_free(&patcher->users);
  sample_release(patcher->first);
  free(patcher);
}

static bool is_resting(const Patcher *patcher) {
  return patcher->failed > patcher->helped + PATIENCE;
}

bool patcher_wants_run(const Patcher *patcher) {
  return !patcher->first && !is_resting(patcher) && patcher->runs_learned < MOST_RUNS_LEARNED;
}

void patcher_learn(Patcher *patcher, const Run *run, const Budget *budget) {
  Backdrop *backdrop = backdrop_new(&patcher->users, run, budget);
  if (backdrop)
    VECTOR_PUSH(&patcher->backdrops, backdrop);
  patcher->runs_learned++;
}

static void start(Patcher *patcher, Oracle *oracle) {
  patcher->users = users_new(&oracle->supports, &patcher->formulas);
  patcher_learn(patcher, patcher->first->run, &oracle->budget);
  sample_release(patcher->first);
  patcher->first = NULL;
}

static void keep_chosen(Indices *positions, Chosen chosen) {
  size_t kept = 0;
  for (size_t i = 0; i < positions->count; i++)
    if (chosen.has(chosen.context, positions->items[i]))
      positions->items[kept++] = positions->items[i];
  positions->count = kept;
}

static void move_to_front(Patcher *patcher, size_t index) {
  Backdrop *moved = patcher->backdrops.items[index];
  for (; index; index--)
    patcher->backdrops.items[index] = patcher->backdrops.items[index - 1];
  patcher->backdrops.items[0] = moved;
}

// Brings the backdrop on which the patch breaks least to the front. False if none can tell.
static bool find_backdrop(Patcher *patcher, const Run *patch, const Formula *goal, Chosen chosen,
                          Indices *least, const Budget *budget) {
  size_t best = SIZE_MAX;
  for (size_t i = 0; i < patcher->backdrops.count && (best == SIZE_MAX || least->count); i++) {
    Indices broken;
    if (!backdrop_try(patcher->backdrops.items[i], patch, goal, &broken, budget))
      continue;
    keep_chosen(&broken, chosen);
    if (best == SIZE_MAX || broken.count < least->count) {
      best = i;
      VECTOR_FREE(least);
      *least = broken;
    } else {
      VECTOR_FREE(&broken);
    }
  }
  if (best != SIZE_MAX)
    move_to_front(patcher, best);
  return best != SIZE_MAX;
}

// The variables of the goal, and the others that the run does not leave idle. Where the backdrop is
// busy, stilling those would only pass the trouble on to their neighbours.
static Run *lean_patch(const Run *run, const Variables *of_goal) {
  Variables kept = {0};
  for (size_t column = 0, next = 0; column < run->variable_count; column++) {
    bool is_of_goal = next < of_goal->count && of_goal->items[next] == run->variables[column];
    next += is_of_goal;
    if (is_of_goal || !run_is_idle(run, column))
      VECTOR_PUSH(&kept, run->variables[column]);
  }
  Run *lean = merge_project(run, kept.items, kept.count);
  VECTOR_FREE(&kept);
  return lean;
}

// Takes the patch. Unknown if it breaks something; `broken` then gets that, if it is little.
static Reply try_patch(Patcher *patcher, Oracle *oracle, const Formula *goal, Chosen chosen,
                       Run *patch, Indices *broken) {
  VECTOR_FREE(broken);
  if (find_backdrop(patcher, patch, goal, chosen, broken, &oracle->budget) && !broken->count)
    return (Reply){ANSWER_SATISFIABLE, sample_new(patch, NULL),
                   .backdrop = patcher->backdrops.items[0]};
  run_delete(patch);
  return (Reply){0};
}

// If it is unknown, `sent` has grown or else another round would not help.
static Reply play_round(Patcher *patcher, Oracle *oracle, const Formula *goal, Chosen chosen,
                        Indices *sent) {
  Formulas formulas = users_formulas(&patcher->users, goal, sent);
  Reply reply = oracle_ask(oracle, (Question){formulas.items, formulas.count});
  reply_move_core(&reply, 1, sent->items);
  if (reply.sample) {
    Run *full = merge_confine(reply.sample->run, &oracle->supports, formulas.items, formulas.count);
    Run *lean = lean_patch(full, supports_of(&oracle->supports, goal));
    bool differs = lean->variable_count < full->variable_count;
    Indices broken = {0};
    reply_free(&reply);
    reply = try_patch(patcher, oracle, goal, chosen, lean, &broken);
    if (!reply.sample && differs)
      reply = try_patch(patcher, oracle, goal, chosen, full, &broken);
    else
      run_delete(full);
    VECTOR_EACH (position, &broken)
      VECTOR_PUSH(sent, *position);
    indices_sort_distinct(sent);
    VECTOR_FREE(&broken);
  }
  VECTOR_FREE(&formulas);
  return reply;
}

Reply patcher_answer(Patcher *patcher, Oracle *oracle, const Formula *goal, Chosen chosen) {
  if (is_resting(patcher))
    return (Reply){0};
  if (patcher->first && !budget_is_spent(&oracle->budget))
    start(patcher, oracle);
  Doubt doubt = oracle->doubt;
  const Variables *variables = supports_of(&oracle->supports, goal);
  Indices sent = {0};
  users_add(&patcher->users, variables->items, variables->count, false, &sent);
  keep_chosen(&sent, chosen);
  indices_sort_distinct(&sent);
  Reply reply = {0};
  for (size_t round = 0, before = SIZE_MAX; reply.kind == ANSWER_UNKNOWN && round < MOST_ROUNDS &&
                                            sent.count != before && sent.count <= MOST_SENT;
       round++) {
    before = sent.count;
    reply = play_round(patcher, oracle, goal, chosen, &sent);
  }
  VECTOR_FREE(&sent);
  oracle->doubt = doubt;
  patcher->helped += reply.kind != ANSWER_UNKNOWN;
  patcher->failed += reply.kind == ANSWER_UNKNOWN && !budget_is_spent(&oracle->budget);
  return reply;
}
