#include "logic/support.h"

#include "base/map.h"

static void collect(const Formula *formula, Map *seen, Formulas *leaves) {
  if (!map_add(seen, key_pointer(formula)))
    return;
  if (formula->kind == FORMULA_ATOM || formula->kind == FORMULA_COMPARE)
    VECTOR_PUSH(leaves, formula);
  for (size_t i = 0; i < formula->operand_count; i++)
    collect(formula->operands[i], seen, leaves);
}

Formulas formula_leaves(const Formula *const *formulas, size_t count) {
  Formulas leaves = {0};
  Map seen = {0};
  for (size_t i = 0; i < count; i++)
    collect(formulas[i], &seen, &leaves);
  map_free(&seen);
  return leaves;
}

static int by_id(const void *a, const void *b) {
  uint32_t left = (*(const Variable *const *)a)->id, right = (*(const Variable *const *)b)->id;
  return (left > right) - (left < right);
}

void variables_sort(Variables *variables) {
  if (variables->count)
    qsort(variables->items, variables->count, sizeof *variables->items, by_id);
}

size_t variables_rank(const Variables *variables, const Variable *variable) {
  size_t rank = 0;
  return variable_find(variables->items, variables->count, variable, &rank) ? rank : SIZE_MAX;
}

Variables formula_support(const Formula *const *formulas, size_t count) {
  Variables found = {0};
  Formulas leaves = formula_leaves(formulas, count);
  VECTOR_EACH (leaf, &leaves) {
    if ((*leaf)->kind == FORMULA_ATOM)
      VECTOR_PUSH(&found, (*leaf)->variable);
    for (size_t i = 0; (*leaf)->kind == FORMULA_COMPARE && i < (*leaf)->comparison->count; i++)
      VECTOR_PUSH(&found, (*leaf)->comparison->summands[i].variable);
  }
  VECTOR_FREE(&leaves);
  variables_sort(&found);
  size_t kept = 0;
  for (size_t i = 0; i < found.count; i++)
    if (!kept || found.items[i] != found.items[kept - 1])
      found.items[kept++] = found.items[i];
  found.count = kept;
  return found;
}
