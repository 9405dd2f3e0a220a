#include "check/ask/corner.h"

#include "logic/support.h"

enum { FEWEST_SUMMANDS = 16 };

static size_t count_integers(const Variables *variables) {
  size_t count = 0;
  VECTOR_EACH (variable, variables)
    count += (*variable)->kind == VARIABLE_INTEGER;
  return count;
}

Run *corner_run(const Formula *formula, const Variables *support, bool is_largest) {
  if (count_integers(support) < FEWEST_SUMMANDS)
    return NULL;
  Run *run = NULL;
  Formulas leaves = formula_leaves(&formula, 1);
  VECTOR_EACH (leaf, &leaves) {
    const Comparison *sum = (*leaf)->kind == FORMULA_COMPARE ? (*leaf)->comparison : NULL;
    if (!sum || sum->count < FEWEST_SUMMANDS)
      continue;
    run = run ? run : run_new(support->items, support->count, 1, 0);
    for (const Summand *part = sum->summands; part < sum->summands + sum->count; part++)
      run_set(run, 0, part->variable,
              (part->factor > 0) == is_largest ? part->variable->high : part->variable->low);
  }
  VECTOR_FREE(&leaves);
  return run;
}
