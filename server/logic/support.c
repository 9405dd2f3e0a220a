#include "logic/support.h"

#include "base/map.h"

static void add_variable(const Variable *variable, Map *seen, Variables *found) {
  if (map_add(seen, key_pointer(variable)))
    VECTOR_PUSH(found, variable);
}

static void collect(const Formula *formula, Map *seen, Variables *found) {
  if (formula->kind == FORMULA_ATOM) {
    add_variable(formula->variable, seen, found);
    return;
  }
  if (!map_add(seen, key_pointer(formula)))
    return;
  if (formula->kind == FORMULA_COMPARE)
    for (size_t i = 0; i < formula->comparison->count; i++)
      add_variable(formula->comparison->summands[i].variable, seen, found);
  for (size_t i = 0; i < formula->operand_count; i++)
    collect(formula->operands[i], seen, found);
}

static int by_id(const void *a, const void *b) {
  uint32_t left = (*(const Variable *const *)a)->id, right = (*(const Variable *const *)b)->id;
  return (left > right) - (left < right);
}

void variables_sort(Variables *variables) {
  if (variables->count)
    qsort(variables->items, variables->count, sizeof *variables->items, by_id);
}

Variables formula_support(const Formula *const *formulas, size_t count) {
  Variables found = {0};
  Map seen = {0};
  for (size_t i = 0; i < count; i++)
    collect(formulas[i], &seen, &found);
  map_free(&seen);
  variables_sort(&found);
  return found;
}
