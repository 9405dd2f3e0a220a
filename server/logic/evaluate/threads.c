// Charts. A thread's place is a node and a stored step, and its moves make a finite graph. It can
// go wrong if it can reach a failure, or a cycle through a `required` node. One search for
// strongly connected components finds both.
#include "logic/evaluate/state.h"

#include <string.h>

enum { MOST_PLACES = 1 << 28 };

// The exits of each node, then of each group, as linked lists.
typedef struct ExitLists {
  int *first, *next;
} ExitLists;

static const ExitLists *exit_lists(Evaluator *evaluator, const Chart *chart) {
  MapKey key = key_pair((uintptr_t)chart, TOPIC_EXITS);
  Arena *arena = &evaluator->kept.arena;
  ExitLists *lists = map_get(&evaluator->kept.map, key);
  if (lists)
    return lists;
  lists = ARENA_NEW(arena, ExitLists);
  lists->first = ARENA_ARRAY(arena, int, chart->node_count + chart->group_count);
  lists->next = ARENA_ARRAY(arena, int, chart->exit_count);
  for (size_t i = 0; i < chart->node_count + chart->group_count; i++)
    lists->first[i] = CHART_NONE;
  for (int i = (int)chart->exit_count - 1; i >= 0; i--) {
    const ChartExit *exit = &chart->exits[i];
    int owner = exit->node != CHART_NONE ? exit->node : (int)chart->node_count + exit->group;
    lists->next[i] = lists->first[owner];
    lists->first[owner] = i;
  }
  map_put(&evaluator->kept.map, key, lists);
  return lists;
}

typedef struct Mover {
  Evaluator *evaluator;
  const Chart *chart;
  const ExitLists *lists;
  VECTOR(int) taken; // The exits of the last move.
} Mover;

typedef enum Move { MOVE_ENDS, MOVE_LEAVES, MOVE_WAITS, MOVE_FAILS } Move;

static bool holds_at(Mover *mover, const Formula *label, size_t step) {
  return steps_hold(mover->evaluator, label, step, POSITION_ENDLESS);
}

static void take_exits(Mover *mover, int owner, size_t step) {
  for (int i = mover->lists->first[owner]; i != CHART_NONE; i = mover->lists->next[i])
    if (evaluator_spend(mover->evaluator, 1) && holds_at(mover, mover->chart->exits[i].label, step))
      VECTOR_PUSH(&mover->taken, i);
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
  Mover mover = {evaluator, chart, exit_lists(evaluator, chart)};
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

// A place is step * node_count + node. Its mark is its index on the stack of open places, counted
// from MARK_OPEN, until it is judged.
enum { MARK_NEW, MARK_GOOD, MARK_BAD, MARK_OPEN };

typedef struct Visit {
  uint32_t place;
  uint32_t lowest; // The least mark of an open place that it reaches.
  size_t untried;  // Its successors lie above this index in `successors`.
} Visit;

typedef struct Judge {
  Mover mover;
  uint32_t *marks;
  VECTOR(uint32_t) open, successors;
  VECTOR(Visit) path;
} Judge;

static uint32_t place_of(const Judge *judge, int node, size_t step) {
  return (uint32_t)(step * judge->mover.chart->node_count + (size_t)node);
}

// False if the thread fails on this step.
static bool enter(Judge *judge, uint32_t place) {
  const Chart *chart = judge->mover.chart;
  int node = (int)(place % chart->node_count);
  size_t step = place / chart->node_count, next = run_successor(judge->mover.evaluator->run, step);
  judge->marks[place] = MARK_OPEN + (uint32_t)judge->open.count;
  VECTOR_PUSH(&judge->open, place);
  VECTOR_PUSH(&judge->path, (Visit){place, judge->marks[place], judge->successors.count});
  Move made = move(&judge->mover, node, step);
  if (made == MOVE_WAITS)
    VECTOR_PUSH(&judge->successors, place_of(judge, node, next));
  VECTOR_EACH (exit, &judge->mover.taken) {
    if (chart->exits[*exit].target == CHART_FAIL)
      return false;
    VECTOR_PUSH(&judge->successors, place_of(judge, chart->exits[*exit].target, next));
  }
  return made != MOVE_FAILS;
}

static void close_places(Judge *judge, size_t from, uint32_t mark) {
  while (judge->open.count > from)
    judge->marks[VECTOR_POP(&judge->open)] = mark;
}

// An edge to a place that is still open lies on a cycle. False if that cycle is a violation.
static bool follow_edge(Judge *judge, uint32_t lowest) {
  const Chart *chart = judge->mover.chart;
  Visit *visit = &VECTOR_LAST(&judge->path);
  visit->lowest = lowest < visit->lowest ? lowest : visit->lowest;
  return chart->nodes[visit->place % chart->node_count].kind != NODE_REQUIRED;
}

// False as soon as something goes wrong, which every open place can then reach.
static bool explore(Judge *judge, uint32_t start) {
  bool fine = enter(judge, start);
  while (fine && judge->path.count && evaluator_spend(judge->mover.evaluator, 1)) {
    Visit visit = VECTOR_LAST(&judge->path);
    if (judge->successors.count > visit.untried) {
      uint32_t place = VECTOR_POP(&judge->successors), mark = judge->marks[place];
      fine = mark == MARK_NEW    ? enter(judge, place)
             : mark >= MARK_OPEN ? follow_edge(judge, mark)
                                 : mark == MARK_GOOD;
      continue;
    }
    judge->path.count--;
    if (visit.lowest == judge->marks[visit.place])
      close_places(judge, visit.lowest - MARK_OPEN, MARK_GOOD);
    else
      fine = follow_edge(judge, visit.lowest);
  }
  return fine;
}

static void mark_endless_waits(Judge *judge) {
  const Run *run = judge->mover.evaluator->run;
  const Chart *chart = judge->mover.chart;
  for (int node = 0; node < (int)chart->node_count; node++) {
    bool endless = chart->nodes[node].kind == NODE_NEXT;
    for (size_t step = run->loop; endless && step < run->step_count; step++)
      endless = move(&judge->mover, node, step) == MOVE_WAITS;
    if (endless)
      judge->marks[place_of(judge, node, run->loop)] = MARK_BAD;
  }
}

void threads_judge(Evaluator *evaluator, const Chart *chart, Row *row) {
  size_t step_count = evaluator->run->step_count;
  evaluator->failed |= step_count > MOST_PLACES / chart->node_count;
  if (evaluator->failed)
    return;
  Judge judge = {{evaluator, chart, exit_lists(evaluator, chart)}};
  judge.marks = NEW_ARRAY(uint32_t, step_count * chart->node_count);
  mark_endless_waits(&judge);
  // Going backwards keeps the paths short.
  for (size_t step = step_count; step-- > 0 && !evaluator->failed;) {
    uint32_t start = place_of(&judge, chart->initial, step);
    if (judge.marks[start] == MARK_NEW && !explore(&judge, start))
      close_places(&judge, 0, MARK_BAD);
    judge.path.count = judge.successors.count = 0;
    row_put(row, step, judge.marks[start] == MARK_GOOD);
  }
  free(judge.marks);
  VECTOR_FREE(&judge.open);
  VECTOR_FREE(&judge.successors);
  VECTOR_FREE(&judge.path);
  VECTOR_FREE(&judge.mover.taken);
}
