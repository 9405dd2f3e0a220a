// Charts. A thread's place is a node and a stored step, and its moves make a finite graph. It can
// go wrong if it can reach a failure, or a cycle through a `required` node. One search for
// strongly connected components finds both.
#include "base/indices.h"
#include "logic/evaluate/exit_lists.h"

#include <string.h>

enum { STEPS_PER_PAGE = 32, MOST_PAGES = 1 << 22 };

typedef struct Mover {
  Evaluator *evaluator;
  const Chart *chart;
  ExitLists *lists;
  Indices taken; // The exits of the last move.
} Mover;

typedef enum Move { MOVE_ENDS, MOVE_LEAVES, MOVE_WAITS, MOVE_FAILS } Move;

static bool holds_at(Mover *mover, const Formula *label, size_t step) {
  return steps_label_holds(mover->evaluator, label, step);
}

static void take_exits(Mover *mover, int owner, size_t step) {
  exit_lists_take(mover->evaluator, mover->lists, owner, step, &mover->taken);
}

static Move move(Mover *mover, int node, size_t step) {
  const Chart *chart = mover->chart;
  const ChartNode *at = &chart->nodes[node];
  mover->taken.count = 0;
  for (int group = at->group; group != CHART_NONE; group = chart->groups[group].parent)
    if (!holds_at(mover, chart->groups[group].constraint, step))
      return MOVE_ENDS;
  take_exits(mover, node, step);
  for (int group = at->group; group != CHART_NONE; group = chart->groups[group].parent)
    take_exits(mover, (int)chart->node_count + group, step);
  if (mover->taken.count)
    return MOVE_LEAVES;
  if (at->kind != NODE_NEXT || (at->awaits_event && !holds_at(mover, chart->named_event, step)))
    return MOVE_WAITS;
  return MOVE_FAILS;
}

void threads_move(Evaluator *evaluator, const Chart *chart, size_t position, const bool *held,
                  ThreadStep *step) {
  Mover mover = {evaluator, chart, exit_lists_of(evaluator, chart)};
  bool *next = NEW_ARRAY(bool, chart->node_count);
  next[chart->initial] = chart->everytime;
  step->failed = CHART_NONE;
  if (step->taken)
    memset(step->taken, 0, chart->exit_count * sizeof *step->taken);
  for (int node = 0; node < (int)chart->node_count; node++) {
    if (!held[node])
      continue;
    Move made = move(&mover, node, position);
    next[node] |= made == MOVE_WAITS;
    step->failed = made == MOVE_FAILS ? node : step->failed;
    VECTOR_EACH (exit, &mover.taken) {
      int target = chart->exits[*exit].target;
      if (target == CHART_FAIL)
        step->failed = node;
      else
        next[target] = true;
      if (step->taken)
        step->taken[*exit] = true;
    }
  }
  if (step->next)
    memcpy(step->next, next, chart->node_count * sizeof *next);
  free(next);
  VECTOR_FREE(&mover.taken);
}

void threads_mark_taken(Evaluator *evaluator, const Chart *chart, bool *marks) {
  Mover mover = {evaluator, chart, exit_lists_of(evaluator, chart)};
  Indices held = {0}, next = {0};
  for (size_t step = 0; step < evaluator->run->step_count && !evaluator->failed; step++) {
    if (!step || chart->everytime)
      VECTOR_PUSH(&next, (size_t)chart->initial);
    indices_sort_distinct(&next);
    Indices arrived = next;
    next = held;
    held = arrived;
    while (held.count) {
      size_t node = VECTOR_POP(&held);
      if (move(&mover, (int)node, step) == MOVE_WAITS)
        VECTOR_PUSH(&next, node);
      VECTOR_EACH (exit, &mover.taken) {
        marks[*exit] |= !evaluator->failed;
        if (chart->exits[*exit].target != CHART_FAIL)
          VECTOR_PUSH(&next, (size_t)chart->exits[*exit].target);
      }
    }
  }
  VECTOR_FREE(&held);
  VECTOR_FREE(&next);
  VECTOR_FREE(&mover.taken);
}

// A place's mark is its index on the stack of open places, counted from MARK_OPEN, until it is
// judged.
enum { MARK_NEW, MARK_GOOD, MARK_BAD, MARK_OPEN };

typedef struct Place {
  int node;
  size_t step;
} Place;

typedef struct Visit {
  uint32_t *mark;
  bool is_required;
  uint32_t lowest; // The least mark of an open place that it reaches.
  size_t untried;  // Its successors lie above this index in `successors`.
} Visit;

typedef struct Judge {
  Mover mover;
  Store pages; // Of marks, as threads come to few of all the places.
  VECTOR(uint32_t *) open;
  VECTOR(Place) successors;
  VECTOR(Visit) path;
} Judge;

static uint32_t *mark_of(Judge *judge, Place place) {
  MapKey key = key_pair((uint64_t)place.node, place.step / STEPS_PER_PAGE);
  uint32_t *page = map_get(&judge->pages.map, key);
  if (!page) {
    page = ARENA_ARRAY(&judge->pages.arena, uint32_t, STEPS_PER_PAGE);
    map_put(&judge->pages.map, key, page);
    judge->mover.evaluator->failed |= judge->pages.map.count > MOST_PAGES;
  }
  return &page[place.step % STEPS_PER_PAGE];
}

static bool waits_for_ever(Judge *judge, int node) {
  const Run *run = judge->mover.evaluator->run;
  size_t step = run->loop;
  while (step < run->step_count && move(&judge->mover, node, step) == MOVE_WAITS)
    step++;
  return step == run->step_count;
}

// False if the thread fails on this step, or waits for an event in vain.
static bool enter(Judge *judge, Place place, uint32_t *mark) {
  const Chart *chart = judge->mover.chart;
  const Run *run = judge->mover.evaluator->run;
  NodeKind kind = chart->nodes[place.node].kind;
  *mark = MARK_OPEN + (uint32_t)judge->open.count;
  VECTOR_PUSH(&judge->open, mark);
  VECTOR_PUSH(&judge->path, (Visit){mark, kind == NODE_REQUIRED, *mark, judge->successors.count});
  if (kind == NODE_NEXT && place.step == run->loop && waits_for_ever(judge, place.node))
    return false;
  size_t next = run_successor(run, place.step);
  Move made = move(&judge->mover, place.node, place.step);
  if (made == MOVE_WAITS)
    VECTOR_PUSH(&judge->successors, (Place){place.node, next});
  VECTOR_EACH (exit, &judge->mover.taken) {
    if (chart->exits[*exit].target == CHART_FAIL)
      return false;
    VECTOR_PUSH(&judge->successors, (Place){chart->exits[*exit].target, next});
  }
  return made != MOVE_FAILS;
}

static void close_places(Judge *judge, size_t from, uint32_t mark) {
  while (judge->open.count > from)
    *VECTOR_POP(&judge->open) = mark;
}

// An edge to a place that is still open lies on a cycle. False if that cycle is a violation.
static bool follow_edge(Judge *judge, uint32_t lowest) {
  Visit *visit = &VECTOR_LAST(&judge->path);
  visit->lowest = lowest < visit->lowest ? lowest : visit->lowest;
  return !visit->is_required;
}

// False as soon as something goes wrong, which every open place can then reach.
static bool explore(Judge *judge, Place start, uint32_t *first) {
  bool fine = enter(judge, start, first);
  while (fine && judge->path.count && evaluator_spend(judge->mover.evaluator, 1)) {
    Visit visit = VECTOR_LAST(&judge->path);
    if (judge->successors.count > visit.untried) {
      Place place = VECTOR_POP(&judge->successors);
      uint32_t *mark = mark_of(judge, place);
      fine = *mark == MARK_NEW    ? enter(judge, place, mark)
             : *mark >= MARK_OPEN ? follow_edge(judge, *mark)
                                  : *mark == MARK_GOOD;
      continue;
    }
    judge->path.count--;
    if (visit.lowest == *visit.mark)
      close_places(judge, visit.lowest - MARK_OPEN, MARK_GOOD);
    else
      fine = follow_edge(judge, visit.lowest);
  }
  return fine;
}

void threads_judge(Evaluator *evaluator, const Chart *chart, Row *row) {
  Judge judge = {{evaluator, chart, exit_lists_of(evaluator, chart)}};
  // Going backwards keeps the paths short.
  for (size_t step = row->end; step-- > row->first && !evaluator->failed;) {
    Place start = {chart->initial, step};
    uint32_t *mark = mark_of(&judge, start);
    if (*mark == MARK_NEW && !explore(&judge, start, mark))
      close_places(&judge, 0, MARK_BAD);
    judge.path.count = judge.successors.count = 0;
    row_put(row, step, *mark == MARK_GOOD);
  }
  store_free(&judge.pages);
  VECTOR_FREE(&judge.open);
  VECTOR_FREE(&judge.successors);
  VECTOR_FREE(&judge.path);
  VECTOR_FREE(&judge.mover.taken);
}
