#include "solve/timed/positions.h"

#include "logic/support.h"
#include "solve/lower/ltl.h"

// The caller frees the vector.
static Formulas declared_leaves(const Formula *const *formulas, size_t count) {
  Formulas leaves = formula_leaves(formulas, count);
  size_t kept = 0;
  VECTOR_EACH (leaf, &leaves)
    if ((*leaf)->kind == FORMULA_COMPARE || !(*leaf)->variable->auxiliary)
      leaves.items[kept++] = *leaf;
  leaves.count = kept;
  return leaves;
}

static void add_step_rules(Vocabulary *vocabulary, const Formulas *leaves, Formulas *rules) {
  Logic *logic = vocabulary->facts.logic;
  const Formula *starts = formula_not(logic, vocabulary->continued);
  const Formula *lasts = formula_not(logic, vocabulary->facts.instant);
  Formulas same_step = {0};
  VECTOR_PUSH(&same_step, lasts);
  VECTOR_PUSH(&same_step, ltl_next(logic, lasts));
  VECTOR_EACH (leaf, leaves)
    if (!formula_is_event(*leaf))
      VECTOR_PUSH(&same_step, formula_iff(logic, *leaf, ltl_next(logic, *leaf)));
  VECTOR_PUSH(rules, starts);
  VECTOR_PUSH(rules, ltl_always(logic, ltl_eventually(logic, starts)));
  const Formula *ends = ltl_next(logic, starts);
  VECTOR_PUSH(rules,
              ltl_always(logic, formula_or(logic, ends,
                                           formula_all(logic, same_step.items, same_step.count))));
  VECTOR_FREE(&same_step);
}

void add_position_rules(Vocabulary *vocabulary, const Formula *const *formulas, size_t count,
                        Formulas *rules) {
  Logic *logic = vocabulary->facts.logic;
  const Formula *instant = vocabulary->facts.instant;
  Formulas leaves = declared_leaves(formulas, count);
  unsigned features = 0;
  for (size_t i = 0; i < count; i++)
    features |= formulas[i]->features;
  VECTOR_PUSH(rules, ltl_always(logic, ltl_eventually(logic, formula_not(logic, instant))));
  VECTOR_EACH (leaf, &leaves)
    if (formula_is_event(*leaf))
      VECTOR_PUSH(rules, ltl_always(logic, formula_implies(logic, *leaf, instant)));
  // Only these can tell a step from two. Without them, each position is simply a step.
  if (features & (HAS_NEXT | HAS_CHART))
    add_step_rules(vocabulary, &leaves, rules);
  VECTOR_FREE(&leaves);
}

Run *run_of_schedule(const Vocabulary *vocabulary, Trace *trace, const Schedule *schedule) {
  size_t period = trace_period(trace), loop = schedule->count - period;
  while (trace_holds(trace, vocabulary->continued, loop))
    loop++;
  Indices steps = {0};
  VECTOR(Rational) durations = {0};
  size_t loop_step = 0;
  for (size_t position = 0; position < loop + period; position++) {
    if (position == loop)
      loop_step = steps.count;
    if (!steps.count || !trace_holds(trace, vocabulary->continued, position)) {
      VECTOR_PUSH(&steps, run_step_at(trace->word, position));
      VECTOR_PUSH(&durations, RATIONAL_ZERO);
    }
    Rational duration =
        schedule->durations[position < schedule->count ? position : position - period];
    VECTOR_LAST(&durations) = rational_add(VECTOR_LAST(&durations), duration);
  }
  Variables shown = {0};
  for (size_t i = 0; i < trace->word->variable_count; i++)
    if (!trace->word->variables[i]->auxiliary)
      VECTOR_PUSH(&shown, trace->word->variables[i]);
  Run *run = run_select(trace->word, shown.items, shown.count, steps.items, steps.count, loop_step);
  for (size_t i = 0; i < steps.count; i++)
    run->durations[i] = durations.items[i];
  VECTOR_FREE(&shown);
  VECTOR_FREE(&durations);
  VECTOR_FREE(&steps);
  return run;
}
