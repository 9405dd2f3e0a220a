#include "logic/exits.h"

static Indices *of_group(const Exits *exits, int group) {
  return &exits->own[exits->chart->node_count + (size_t)group];
}

Exits exits_new(const Chart *chart) {
  Exits exits = {chart, NEW_ARRAY(Indices, chart->node_count + chart->group_count)};
  for (size_t i = 0; i < chart->exit_count; i++) {
    const ChartExit *exit = &chart->exits[i];
    Indices *own =
        exit->node == CHART_NONE ? of_group(&exits, exit->group) : &exits.own[exit->node];
    VECTOR_PUSH(own, i);
  }
  return exits;
}

void exits_free(Exits *exits) {
  for (size_t i = 0; i < exits->chart->node_count + exits->chart->group_count; i++)
    VECTOR_FREE(&exits->own[i]);
  free(exits->own);
}

void exits_list(const Exits *exits, int node, Indices *leaving) {
  const Chart *chart = exits->chart;
  leaving->count = 0;
  VECTOR_EACH (index, &exits->own[node])
    VECTOR_PUSH(leaving, *index);
  for (int group = chart->nodes[node].group; group != CHART_NONE;
       group = chart->groups[group].parent)
    VECTOR_EACH (index, of_group(exits, group))
      VECTOR_PUSH(leaving, *index);
  if (leaving->count > exits->own[node].count)
    indices_sort_distinct(leaving);
}

Indices exits_leaving(const Exits *exits, int node) {
  Indices leaving = {0};
  exits_list(exits, node, &leaving);
  return leaving;
}
