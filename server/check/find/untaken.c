#include "check/find/untaken.h"

#include "check/around.h"
#include "check/find/witness.h"
#include "logic/evaluate_trace.h"

// Exits to `fail` are meant to go untaken. Those to an unreachable node are reported with it.
static bool is_meant_to_be_taken(const Graph *graph, size_t exit) {
  int target = graph->chart->exits[exit].target;
  return target != CHART_FAIL && graph->nodes[target].is_reachable;
}

static Indices nearest_first(const Graph *graph) {
  Indices exits = {0};
  Map seen = {0};
  VECTOR_EACH (node, &graph->order)
    VECTOR_EACH (exit, &graph->nodes[*node].exits)
      if (is_meant_to_be_taken(graph, *exit) && map_add(&seen, key_pair(*exit, 0)))
        VECTOR_PUSH(&exits, *exit);
  map_free(&seen);
  return exits;
}

// Marks the exits that threads take on the stored steps of the run.
static void mark_taken(const Chart *chart, const Run *run, const Budget *budget, bool *marks) {
  Evaluator *evaluator = evaluator_new(run, budget);
  ThreadStep step = {NEW_ARRAY(bool, chart->node_count), NEW_ARRAY(bool, chart->exit_count)};
  step.next[chart->initial] = true;
  for (size_t at = 0;
       at < run->step_count && evaluator_threads(evaluator, chart, at, step.next, &step); at++)
    for (size_t exit = 0; exit < chart->exit_count; exit++)
      marks[exit] |= step.taken[exit];
  free(step.next);
  free(step.taken);
  evaluator_delete(evaluator);
}

static bool is_never_taken(Judge *judge, const Formula *chart, size_t exit, bool *is_settled) {
  Reply reply = around_ask(judge, witness_exit(judge->spec->logic, chart, exit), true);
  bool is_never = reply.kind == ANSWER_UNSATISFIABLE;
  is_settled[exit] = true;
  if (reply.sample && !reply.backdrop)
    mark_taken(chart->chart, reply.sample->run, &judge->oracle->budget, is_settled);
  reply_free(&reply);
  return is_never;
}

// A run that takes an exit also settles those on the way to it, so the search goes by halves.
bool untaken_find(Judge *judge, const Graph *graph, const Formula *chart, size_t *exit) {
  Indices exits = nearest_first(graph);
  bool *is_settled = NEW_ARRAY(bool, graph->chart->exit_count);
  size_t end = exits.count;
  for (size_t first = 0; first < end;) {
    if (is_settled[exits.items[first]]) {
      first++;
      continue;
    }
    if (judge_is_late(judge))
      break;
    size_t middle = first + (end - first) / 2;
    while (is_settled[exits.items[middle]])
      middle--;
    if (is_never_taken(judge, chart, exits.items[middle], is_settled))
      end = middle;
  }
  bool found = end < exits.count;
  if (found)
    *exit = exits.items[end];
  free(is_settled);
  VECTOR_FREE(&exits);
  return found;
}
