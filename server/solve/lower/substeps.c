#include "solve/lower/substeps.h"

#include "solve/lower/ltl.h"

const Formula *next_over_substeps(Logic *logic, const Formula *operand, const Formula *continued) {
  const Formula *at_start = formula_and(logic, formula_not(logic, continued), operand);
  return ltl_next(logic, ltl_until(logic, continued, at_start));
}

const Formula *chart_over_substeps(Logic *logic, const Chart *chart, const Formula *continued) {
  VECTOR(ChartExit) exits = {0};
  for (size_t i = 0; i < chart->exit_count; i++) {
    VECTOR_PUSH(&exits, chart->exits[i]);
    VECTOR_LAST(&exits).label =
        formula_and(logic, formula_not(logic, continued), chart->exits[i].label);
  }
  // Every other kind of node waits by itself.
  for (int i = 0; i < (int)chart->node_count; i++)
    if (chart->nodes[i].kind == NODE_NEXT && !chart->nodes[i].awaits_event)
      VECTOR_PUSH(&exits, (ChartExit){i, CHART_NONE, continued, i});
  ChartGroup *groups = memory_copy(chart->groups, chart->group_count, sizeof *groups);
  for (size_t i = 0; i < chart->group_count; i++)
    groups[i].constraint = formula_or(logic, continued, groups[i].constraint);

  Chart patient = *chart;
  patient.groups = groups;
  patient.exits = exits.items;
  patient.exit_count = exits.count;
  const Formula *result = formula_chart(logic, &patient);
  free(groups);
  VECTOR_FREE(&exits);
  return result;
}
