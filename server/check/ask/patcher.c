#include "check/ask/patcher.h"

#include "check/ask/merge.h"

enum { MOST_SENT = 96, MOST_ROUNDS = 6, MOST_RUNS_LEARNED = 8 };
// A question may cost about as much as putting it to the whole set would.
enum { EFFORT_PER_FORMULA = 32 };
// Evaluating one untimed formula on a patch costs about as much as passing over this many in a
// question to the whole set, where their values are remembered.
enum { COST_OF_NEIGHBOUR = 96, FEWEST_NEIGHBOURS = 4 };
// It rests for good once it has failed this many times more than it has helped.
enum { PATIENCE = 16 };

struct Patcher {
  Formulas formulas;
  bool has_just_failed;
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
  return patcher->has_just_failed && !is_resting(patcher) &&
         patcher->runs_learned < MOST_RUNS_LEARNED;
}

void patcher_learn(Patcher *patcher, const Run *run, const Budget *budget) {
  Backdrop *backdrop = backdrop_new(&patcher->users, run, budget);
  if (backdrop)
    VECTOR_PUSH(&patcher->backdrops, backdrop);
  patcher->runs_learned++;
}

static void learn_first_run(Patcher *patcher, const Budget *budget) {
  patcher_learn(patcher, patcher->first->run, budget);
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

typedef struct Attempt {
  Patcher *patcher;
  Oracle *oracle;
  const Formula *goal;
  Chosen chosen;
  Allowance allowance;
  Indices sent;   // To the solver, with the goal.
  Indices broken; // By the latest patch, on the backdrop where they are fewest.
} Attempt;

// Brings the backdrop on which the patch breaks least to the front. False if none can tell.
static bool find_backdrop(Attempt *attempt, const Run *patch) {
  Patcher *patcher = attempt->patcher;
  size_t best = SIZE_MAX;
  attempt->broken.count = 0;
  for (size_t i = 0; i < patcher->backdrops.count && (best == SIZE_MAX || attempt->broken.count);
       i++) {
    Indices broken;
    if (!backdrop_try(patcher->backdrops.items[i], patch, attempt->goal, &broken,
                      &attempt->allowance))
      continue;
    keep_chosen(&broken, attempt->chosen);
    if (best == SIZE_MAX || broken.count < attempt->broken.count) {
      best = i;
      VECTOR_FREE(&attempt->broken);
      attempt->broken = broken;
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

// Unknown if the patch breaks something.
static Reply try_patch(Attempt *attempt, const Run *patch) {
  if (!find_backdrop(attempt, patch) || attempt->broken.count)
    return (Reply){0};
  return (Reply){ANSWER_SATISFIABLE, sample_new(run_copy(patch), NULL),
                 .backdrop = attempt->patcher->backdrops.items[0]};
}

// If it is unknown, more is to be sent next time, or else another round would not help.
static Reply play_round(Attempt *attempt) {
  Supports *supports = &attempt->oracle->supports;
  Formulas formulas = users_formulas(&attempt->patcher->users, attempt->goal, &attempt->sent);
  Reply reply = oracle_ask(attempt->oracle, (Question){formulas.items, formulas.count});
  reply_move_core(&reply, 1, attempt->sent.items);
  if (reply.sample) {
    Run *full = merge_confine(reply.sample->run, supports, formulas.items, formulas.count);
    Run *lean = lean_patch(full, supports_of(supports, attempt->goal));
    reply_free(&reply);
    reply = try_patch(attempt, lean);
    if (!reply.sample && lean->variable_count < full->variable_count)
      reply = try_patch(attempt, full);
    run_delete(lean);
    run_delete(full);
    VECTOR_EACH (position, &attempt->broken)
      VECTOR_PUSH(&attempt->sent, *position);
    indices_sort_distinct(&attempt->sent);
  }
  VECTOR_FREE(&formulas);
  return reply;
}

// Chooses the first formulas to send. False if the whole set is too small beside them.
static bool begin(Attempt *attempt) {
  const Patcher *patcher = attempt->patcher;
  const Variables *variables = supports_of(&attempt->oracle->supports, attempt->goal);
  users_add(&patcher->users, variables->items, variables->count, false, &attempt->sent);
  keep_chosen(&attempt->sent, attempt->chosen);
  indices_sort_distinct(&attempt->sent);
  return patcher->users.is_timed ||
         (attempt->sent.count + FEWEST_NEIGHBOURS) * COST_OF_NEIGHBOUR <= patcher->formulas.count;
}

static Reply play_rounds(Attempt *attempt) {
  for (size_t round = 0; round < MOST_ROUNDS && attempt->sent.count <= MOST_SENT; round++) {
    size_t before = attempt->sent.count;
    Reply reply = play_round(attempt);
    if (reply.kind != ANSWER_UNKNOWN || attempt->sent.count == before)
      return reply;
  }
  return (Reply){0};
}

Reply patcher_answer(Patcher *patcher, Oracle *oracle, const Formula *goal, Chosen chosen) {
  if (is_resting(patcher))
    return (Reply){0};
  if (!patcher->users.supports)
    patcher->users = users_new(&oracle->supports, &patcher->formulas);
  Doubt doubt = oracle->doubt;
  Attempt attempt = {patcher,
                     oracle,
                     goal,
                     chosen,
                     {&oracle->budget, EFFORT_PER_FORMULA * patcher->formulas.count}};
  bool is_tried = begin(&attempt);
  if (is_tried && patcher->first && !budget_is_spent(&oracle->budget))
    learn_first_run(patcher, &oracle->budget);
  Reply reply = is_tried ? play_rounds(&attempt) : (Reply){0};
  VECTOR_FREE(&attempt.sent);
  VECTOR_FREE(&attempt.broken);
  oracle->doubt = doubt;
  patcher->helped += reply.kind != ANSWER_UNKNOWN;
  patcher->has_just_failed =
      is_tried && reply.kind == ANSWER_UNKNOWN && !budget_is_spent(&oracle->budget);
  patcher->failed += patcher->has_just_failed;
  return reply;
}
