#include "monitor/connective.h"

Node connective_apply(Bdd *bdd, const Formula *formula, Translate *translate, void *context) {
  const Formula *const *operands = formula->operands;
  if (formula->kind == FORMULA_NOT)
    return bdd_not(bdd, translate(context, operands[0]));
  if (formula->kind == FORMULA_IFF) {
    Node left = translate(context, operands[0]);
    return bdd_iff(bdd, left, translate(context, operands[1]));
  }
  // Operands of one step go first, as they may spare the others.
  Node decisive = formula->kind == FORMULA_OR, result = !decisive;
  for (int temporal = 0; temporal < 2; temporal++)
    for (size_t i = 0; i < formula->operand_count && result != decisive; i++)
      if (formula_is_one_step(operands[i]) != temporal)
        result = (decisive ? bdd_or : bdd_and)(bdd, result, translate(context, operands[i]));
  return result;
}
