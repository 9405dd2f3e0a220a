#include "check/ask/minimal.h"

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

// Takes the reply, and keeps its core if it has one.
static AnswerKind take_reply(Shrinking *shrinking, size_t goal, Reply reply) {
  AnswerKind kind = reply.kind;
  if (kind == ANSWER_UNSATISFIABLE) {
    Indices old = shrinking->cores[goal];
    shrinking->cores[goal] = reply.core;
    reply.core = old;
  }
  reply_free(&reply);
  return kind;
}

// Only members of the latest cores are tried, the last first, and only for those goals. All else
// can go unasked.
AnswerKind minimal_among(AskSubset *ask, void *context, size_t goal_count, const Budget *budget,
                         Indices *set) {
  Shrinking shrinking = {NEW_ARRAY(Indices, goal_count), .subset = {SIZE_MAX}};
  Subset *subset = &shrinking.subset;
  AnswerKind kind = ANSWER_UNSATISFIABLE;
  for (size_t goal = 0; goal < goal_count && kind == ANSWER_UNSATISFIABLE; goal++) {
    kind = take_reply(&shrinking, goal, ask(context, goal, *subset));
    queue_next(&shrinking, goal);
  }
  bool is_late = false;
  while (kind == ANSWER_UNSATISFIABLE && shrinking.heap.count) {
    subset->before = shrinking.heap.items[0].position;
    AnswerKind without = ANSWER_UNSATISFIABLE;
    while (shrinking.heap.count && shrinking.heap.items[0].position == subset->before) {
      size_t goal = take_goal(&shrinking);
      if (without == ANSWER_UNSATISFIABLE)
        without =
            is_late ? ANSWER_UNKNOWN : take_reply(&shrinking, goal, ask(context, goal, *subset));
      is_late = is_late || budget_is_cancelled(budget) ||
                (without == ANSWER_UNKNOWN && budget_is_spent(budget));
      queue_next(&shrinking, goal);
    }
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
  return kind;
}

typedef struct Listed {
  Oracle *oracle;
  Question question;
  size_t fixed;
} Listed;

static Reply ask_listed(void *context, size_t goal, Subset subset) {
  (void)goal;
  const Listed *listed = context;
  Indices positions = {0};
  VECTOR_EACH (kept, &subset.also)
    VECTOR_PUSH(&positions, *kept);
  for (size_t i = listed->fixed; i < subset.before && i < listed->question.count; i++)
    VECTOR_PUSH(&positions, i);
  Formulas formulas = {0};
  for (size_t i = 0; i < listed->fixed; i++)
    VECTOR_PUSH(&formulas, listed->question.formulas[i]);
  VECTOR_EACH (asked, &positions)
    VECTOR_PUSH(&formulas, listed->question.formulas[*asked]);
  Question question = listed->question;
  question.formulas = formulas.items;
  question.count = formulas.count;
  question.skips_run = true;
  Reply reply = oracle_ask(listed->oracle, question);
  reply_move_core(&reply, listed->fixed, positions.items);
  VECTOR_FREE(&formulas);
  VECTOR_FREE(&positions);
  return reply;
}

AnswerKind minimal_set(Oracle *oracle, Question question, size_t fixed, Indices *set) {
  Listed listed = {oracle, question, fixed};
  return minimal_among(ask_listed, &listed, 1, &oracle->budget, set);
}
