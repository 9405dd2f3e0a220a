#include "check/ask/minimal.h"

#include "base/backoff.h"
#include "check/ask/rotation.h"

static int descending(const void *a, const void *b) {
  size_t left = *(const size_t *)a, right = *(const size_t *)b;
  return (left < right) - (left > right);
}

bool subset_has(const Subset *subset, size_t position) {
  return position < subset->before ||
         (subset->also.count &&
          bsearch(&position, subset->also.items, subset->also.count, sizeof position, descending));
}

// The last member of a goal's core that has not been tried.
typedef struct Untried {
  size_t position, goal;
} Untried;

typedef struct Shrinking {
  Oracle *oracle;
  Candidates candidates;
  Map needed; // Positions that are known to be, before their turn.
  Backoff rotating;
  Indices *cores;       // For each goal. They hold only what has not been tried.
  VECTOR(Untried) heap; // The latest position is on top.
  Subset subset;
} Shrinking;

static void queue_next(Shrinking *shrinking, size_t goal) {
  Indices *core = &shrinking->cores[goal];
  while (core->count && VECTOR_LAST(core) >= shrinking->subset.before)
    core->count--;
  if (!core->count)
    return;
  Untried added = {VECTOR_LAST(core), goal};
  VECTOR_PUSH(&shrinking->heap, added);
  Untried *heap = shrinking->heap.items;
  size_t at = shrinking->heap.count - 1;
  for (; at && heap[(at - 1) / 2].position < added.position; at = (at - 1) / 2)
    heap[at] = heap[(at - 1) / 2];
  heap[at] = added;
}

static size_t take_goal(Shrinking *shrinking) {
  Untried *heap = shrinking->heap.items, last = VECTOR_POP(&shrinking->heap);
  size_t goal = heap[0].goal, count = shrinking->heap.count, at = 0;
  for (size_t child = 1; child < count; at = child, child = 2 * at + 1) {
    child += child + 1 < count && heap[child + 1].position > heap[child].position;
    if (heap[child].position <= last.position)
      break;
    heap[at] = heap[child];
  }
  heap[at] = last;
  return goal;
}

// Keeps the core, if there is one.
static AnswerKind ask(Shrinking *shrinking, size_t goal) {
  Reply reply = shrinking->candidates.ask(shrinking->candidates.context, goal, shrinking->subset);
  AnswerKind kind = reply.kind;
  if (kind == ANSWER_UNSATISFIABLE) {
    Indices old = shrinking->cores[goal];
    shrinking->cores[goal] = reply.core;
    reply.core = old;
  }
  reply_free(&reply);
  return kind;
}

// The member that was just left out is needed. What is needed now is so in any smaller set.
static void find_more_needed(Shrinking *shrinking, size_t goal) {
  Subset with_it = shrinking->subset;
  with_it.before++;
  Formulas formulas = {0};
  Indices positions = {0};
  Question question = shrinking->candidates.pose(shrinking->candidates.context, goal, with_it,
                                                 &formulas, &positions);
  size_t fixed = formulas.count - positions.count, first = 0, known = shrinking->needed.count;
  while (positions.items[first] != shrinking->subset.before)
    first++;
  Indices needed = rotation_find_needed(shrinking->oracle, question, fixed + first);
  VECTOR_EACH (index, &needed)
    if (*index >= fixed && positions.items[*index - fixed] < shrinking->subset.before)
      map_add(&shrinking->needed, key_pair(positions.items[*index - fixed], 0));
  backoff_note(&shrinking->rotating, shrinking->needed.count > known);
  VECTOR_FREE(&needed);
  VECTOR_FREE(&positions);
  VECTOR_FREE(&formulas);
}

static AnswerKind ask_without(Shrinking *shrinking, size_t goal) {
  if (map_has(&shrinking->needed, key_pair(shrinking->subset.before, 0)))
    return ANSWER_SATISFIABLE;
  AnswerKind kind = ask(shrinking, goal);
  if (kind == ANSWER_SATISFIABLE && shrinking->cores[goal].count >= ROTATION_FEWEST &&
      backoff_allows(&shrinking->rotating))
    find_more_needed(shrinking, goal);
  return kind;
}

// Only members of the latest cores are tried, the last first, and only for those goals. All else
// can go unasked.
AnswerKind minimal_among(Oracle *oracle, Candidates candidates, Indices *set) {
  const Budget *budget = &oracle->budget;
  size_t goal_count = candidates.goal_count;
  Shrinking shrinking = {oracle, candidates, .cores = NEW_ARRAY(Indices, goal_count),
                         .subset = {SIZE_MAX}};
  Subset *subset = &shrinking.subset;
  AnswerKind kind = ANSWER_UNSATISFIABLE;
  for (size_t goal = 0; goal < goal_count && kind == ANSWER_UNSATISFIABLE; goal++) {
    kind = ask(&shrinking, goal);
    queue_next(&shrinking, goal);
  }
  bool is_late = false;
  while (kind == ANSWER_UNSATISFIABLE && shrinking.heap.count) {
    subset->before = shrinking.heap.items[0].position;
    AnswerKind without = ANSWER_UNSATISFIABLE;
    while (shrinking.heap.count && shrinking.heap.items[0].position == subset->before) {
      size_t goal = take_goal(&shrinking);
      if (without == ANSWER_UNSATISFIABLE)
        without = is_late ? ANSWER_UNKNOWN : ask_without(&shrinking, goal);
      is_late = is_late || budget_is_cancelled(budget) ||
                (without == ANSWER_UNKNOWN && budget_is_spent(budget));
      queue_next(&shrinking, goal);
    }
    oracle->doubt.loose |= without == ANSWER_UNKNOWN;
    if (without != ANSWER_UNSATISFIABLE) {
      VECTOR_PUSH(&subset->also, subset->before);
      subset->digest = fingerprint_word(subset->digest, subset->before);
    }
  }
  *set = subset->also;
  indices_sort_distinct(set);
  for (size_t goal = 0; goal < goal_count; goal++)
    VECTOR_FREE(&shrinking.cores[goal]);
  free(shrinking.cores);
  VECTOR_FREE(&shrinking.heap);
  map_free(&shrinking.needed);
  return kind;
}

typedef struct Listed {
  Oracle *oracle;
  Question question;
  size_t fixed;
} Listed;

static Question pose_listed(void *context, size_t goal, Subset subset, Formulas *formulas,
                            Indices *positions) {
  (void)goal;
  const Listed *listed = context;
  VECTOR_EACH (kept, &subset.also)
    VECTOR_PUSH(positions, *kept);
  for (size_t i = listed->fixed; i < subset.before && i < listed->question.count; i++)
    VECTOR_PUSH(positions, i);
  for (size_t i = 0; i < listed->fixed; i++)
    VECTOR_PUSH(formulas, listed->question.formulas[i]);
  VECTOR_EACH (asked, positions)
    VECTOR_PUSH(formulas, listed->question.formulas[*asked]);
  return (Question){formulas->items, formulas->count, listed->question.near, .skips_run = true};
}

static Reply ask_listed(void *context, size_t goal, Subset subset) {
  const Listed *listed = context;
  Formulas formulas = {0};
  Indices positions = {0};
  Reply reply =
      oracle_ask(listed->oracle, pose_listed(context, goal, subset, &formulas, &positions));
  reply_move_core(&reply, listed->fixed, positions.items);
  VECTOR_FREE(&formulas);
  VECTOR_FREE(&positions);
  return reply;
}

AnswerKind minimal_set(Oracle *oracle, Question question, size_t fixed, Indices *set) {
  Listed listed = {oracle, question, fixed};
  return minimal_among(oracle, (Candidates){&listed, 1, ask_listed, pose_listed}, set);
}
