#include "export/buchi/violations.h"

#include "export/buchi/nodes.h"
#include "export/buchi/reduce.h"
#include "export/buchi/tableau.h"
#include "monitor/conjuncts.h"

enum { MOST_EVENTS_LISTED = 16 };

static bool awaits_many_events(const Chart *chart) {
  bool awaits = false;
  for (size_t i = 0; i < chart->node_count; i++)
    awaits |= chart->nodes[i].awaits_event;
  return awaits && chart->named_event->operand_count > MOST_EVENTS_LISTED;
}

// Every node that waits for an event asks about all that its chart names. A chart that is a
// conjunct is violated by one thread, so an abbreviation adds no states. With several threads it
// could: one would seem to wait while another takes an event.
static void abbreviate_events(Guards *guards, Logic *logic, const Formula *formula) {
  Formulas conjuncts = {0};
  conjuncts_add(logic, formula, &conjuncts);
  VECTOR_EACH (conjunct, &conjuncts)
    if ((*conjunct)->kind == FORMULA_CHART && awaits_many_events((*conjunct)->chart))
      guards_abbreviate(guards, (*conjunct)->chart->named_event);
  VECTOR_FREE(&conjuncts);
}

static bool build(Automaton *automaton, Logic *logic, const Formula *formula,
                  const Budget *budget) {
  abbreviate_events(&automaton->guards, logic, formula);
  if (formula->kind == FORMULA_CHART)
    return automaton_of_nodes(automaton, formula->chart, budget);
  if (!automaton_of_formula(automaton, logic, formula_not(logic, formula), budget))
    return false;
  automaton_reduce(automaton, budget);
  return true;
}

bool automaton_of_violations(Automaton *automaton, Job *job, const Instance *instance,
                             const char *product) {
  const Formula *formula = job_lower(job, instance, product);
  if (!formula)
    return false;
  automaton->counts_steps = formula->features & (HAS_NEXT | HAS_CHART);
  automaton->guards.bdd.budget = job->budget;
  bool built = build(automaton, job->spec->logic, formula, job->budget) &&
               !automaton->guards.bdd.full && !budget_is_spent(job->budget);
  return built || job_give_up(job, instance);
}
