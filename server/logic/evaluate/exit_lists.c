// A node with thousands of exits may be asked about on a short run for each. So an evaluator that
// has seen several runs files such exits under their cues, and looks up those that a run can give.
#include "logic/evaluate/exit_lists.h"

#include "logic/cue.h"

enum { FEWEST_FILED = 16, RUNS_BEFORE_FILING = 2 };

// Linked lists, which end with CHART_NONE.
struct ExitLists {
  const Chart *chart;
  int *first, *next; // By owner, and by exit.
  size_t *counts;    // By owner.
  bool *is_filed;    // By owner. The first under each cue is then in the evaluator's map.
  int *next_filed;   // By exit.
};

ExitLists *exit_lists_of(Evaluator *evaluator, const Chart *chart) {
  // The threads of a chart share its nodes and exits. Other charts may share its nodes.
  MapKey key = key_pair((uintptr_t)chart->nodes, (uintptr_t)chart->exits);
  ExitLists *lists = map_get(&evaluator->charts.map, key);
  if (lists)
    return lists;
  Arena *arena = &evaluator->charts.arena;
  size_t owners = chart->node_count + chart->group_count;
  lists = ARENA_NEW(arena, ExitLists);
  *lists = (ExitLists){chart, ARENA_ARRAY(arena, int, owners),
                       ARENA_ARRAY(arena, int, chart->exit_count),
                       ARENA_ARRAY(arena, size_t, owners), ARENA_ARRAY(arena, bool, owners)};
  for (size_t i = 0; i < owners; i++)
    lists->first[i] = CHART_NONE;
  for (int i = (int)chart->exit_count - 1; i >= 0; i--) {
    const ChartExit *exit = &chart->exits[i];
    int owner = exit->node != CHART_NONE ? exit->node : (int)chart->node_count + exit->group;
    lists->next[i] = lists->first[owner];
    lists->first[owner] = i;
    lists->counts[owner]++;
  }
  map_put(&evaluator->charts.map, key, lists);
  return lists;
}

static MapKey key_of(const ExitLists *lists, int owner, Cue cue) {
  MapKey key = fingerprint_word(key_pair((uintptr_t)lists, (uint64_t)owner), (uint64_t)cue.value);
  return fingerprint_word(key, (uintptr_t)cue.variable);
}

static int first_filed(const Evaluator *evaluator, const ExitLists *lists, int owner, Cue cue) {
  size_t exit = 0;
  return map_get_index(&evaluator->charts.map, key_of(lists, owner, cue), &exit) ? (int)exit
                                                                                 : CHART_NONE;
}

static void file_exits(Evaluator *evaluator, ExitLists *lists, int owner) {
  Indices exits = {0};
  for (int exit = lists->first[owner]; exit != CHART_NONE; exit = lists->next[exit])
    VECTOR_PUSH(&exits, (size_t)exit);
  if (!lists->next_filed)
    lists->next_filed = ARENA_ARRAY(&evaluator->charts.arena, int, lists->chart->exit_count);
  Cue *cues = cues_of_exits(lists->chart, exits.items, exits.count);
  for (size_t i = 0; i < exits.count; i++) {
    lists->next_filed[exits.items[i]] = first_filed(evaluator, lists, owner, cues[i]);
    map_put_index(&evaluator->charts.map, key_of(lists, owner, cues[i]), exits.items[i]);
  }
  lists->is_filed[owner] = true;
  free(cues);
  VECTOR_FREE(&exits);
}

static void take_along(Evaluator *evaluator, const Chart *chart, int first, const int *next,
                       size_t position, Indices *taken) {
  for (int exit = first; exit != CHART_NONE && evaluator_spend(evaluator, 1); exit = next[exit])
    if (steps_label_holds(evaluator, chart->exits[exit].label, position))
      VECTOR_PUSH(taken, (size_t)exit);
}

void exit_lists_take(Evaluator *evaluator, ExitLists *lists, int owner, size_t position,
                     Indices *taken) {
  const Run *run = evaluator->run;
  if (evaluator->earlier_runs < RUNS_BEFORE_FILING ||
      lists->counts[owner] < FEWEST_FILED + run->variable_count) {
    take_along(evaluator, lists->chart, lists->first[owner], lists->next, position, taken);
    return;
  }
  if (!lists->is_filed[owner])
    file_exits(evaluator, lists, owner);
  // A variable that the run does not list has its default value, which is no cue.
  for (size_t i = 0; i <= run->variable_count && evaluator_spend(evaluator, 1); i++) {
    Cue cue = i < run->variable_count
                  ? (Cue){run->variables[i], run_cell(run, run_step_at(run, position), i)}
                  : (Cue){0};
    take_along(evaluator, lists->chart, first_filed(evaluator, lists, owner, cue),
               lists->next_filed, position, taken);
  }
}
