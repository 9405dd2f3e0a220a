#include "export/buchi/violations.h"

#include "export/buchi/nodes.h"
#include "export/buchi/reduce.h"
#include "export/buchi/tableau.h"

bool automaton_of_violations(Automaton *automaton, Job *job, const Instance *instance,
                             const char *product) {
  const Formula *formula = job_lower(job, instance, product);
  if (!formula)
    return false;
  automaton->counts_steps = formula->features & (HAS_NEXT | HAS_CHART);
  automaton->guards.bdd.budget = job->budget;
  Logic *logic = job->spec->logic;
  if (formula->kind == FORMULA_CHART)
    automaton_of_nodes(automaton, formula->chart);
  else if (automaton_of_formula(automaton, logic, formula_not(logic, formula), job->budget))
    automaton_reduce(automaton, job->budget);
  else
    return job_give_up(job, instance);
  return (!automaton->guards.bdd.full && !budget_is_spent(job->budget)) ||
         job_give_up(job, instance);
}
