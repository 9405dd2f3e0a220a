#include "solve/supports.h"

#include "logic/support.h"

void supports_free(Supports *supports) {
  arena_free(&supports->arena);
  map_free(&supports->known);
  VECTOR_FREE(&supports->listed);
}

const Variables *supports_of(Supports *supports, const Formula *formula) {
  formula = formula->kind == FORMULA_NOT ? formula->operands[0] : formula;
  Variables *support = map_get(&supports->known, key_pointer(formula));
  if (support)
    return support;
  Variables variables = formula_support(&formula, 1);
  support = ARENA_NEW(&supports->arena, Variables);
  support->count = variables.count;
  support->items =
      arena_copy(&supports->arena, variables.items, variables.count, sizeof *variables.items);
  VECTOR_FREE(&variables);
  map_put(&supports->known, key_pointer(formula), support);
  return support;
}

static void list_once(Supports *supports, const Variable *variable, Variables *all) {
  while (supports->listed.count <= variable->id)
    VECTOR_PUSH(&supports->listed, false);
  if (!supports->listed.items[variable->id])
    VECTOR_PUSH(all, variable);
  supports->listed.items[variable->id] = true;
}

Variables supports_union(Supports *supports, const Formula *const *formulas, size_t count) {
  Variables all = {0};
  for (size_t i = 0; i < count; i++) {
    const Variables *support = supports_of(supports, formulas[i]);
    for (size_t j = 0; j < support->count; j++)
      list_once(supports, support->items[j], &all);
  }
  VECTOR_EACH (variable, &all)
    supports->listed.items[(*variable)->id] = false;
  variables_sort(&all);
  return all;
}
