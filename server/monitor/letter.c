#include "monitor/letter.h"

#include "base/map.h"

static bool comparison_holds(const Letter *letter, const Comparison *comparison) {
  int64_t sum = 0;
  for (size_t i = 0; i < comparison->count; i++)
    sum += comparison->summands[i].factor * letter->values[comparison->summands[i].variable->id];
  return relation_holds(comparison->relation,
                        (sum > comparison->bound) - (sum < comparison->bound));
}

static bool connective_holds(Letter *letter, const Formula *formula) {
  const Formula *const *operands = formula->operands;
  if (formula->kind == FORMULA_IFF)
    return letter_holds(letter, operands[0]) == letter_holds(letter, operands[1]);
  bool decisive = formula->kind == FORMULA_OR || formula->kind == FORMULA_FALSE;
  for (size_t i = 0; i < formula->operand_count; i++)
    if (letter_holds(letter, operands[i]) == decisive)
      return decisive;
  return !decisive;
}

bool letter_works_out(Letter *letter, const Formula *proposition) {
  if (proposition->kind == FORMULA_NOT)
    return !letter_holds(letter, proposition->operands[0]);
  if (letter->lacks_event && formula_is_event(proposition))
    return false;
  while (letter->known.count <= proposition->id)
    VECTOR_PUSH(&letter->known, 0);
  if (letter->known.items[proposition->id] / 2 != letter->stamp) {
    bool value = proposition->kind == FORMULA_COMPARE
                     ? comparison_holds(letter, proposition->comparison)
                     : connective_holds(letter, proposition);
    letter->known.items[proposition->id] = letter->stamp * 2 + value;
  }
  return letter->known.items[proposition->id] % 2;
}

static bool ask_letter(void *letter, const Formula *proposition) {
  return letter_holds(letter, proposition);
}

Oracle letter_oracle(Letter *letter) {
  return (Oracle){ask_letter, letter};
}

static void collect(const Formula *formula, Map *seen, Formulas *found) {
  if (formula->kind == FORMULA_TRUE || formula->kind == FORMULA_FALSE ||
      !map_add(seen, key_pointer(formula)))
    return;
  if (formula_is_one_step(formula) && formula->kind != FORMULA_NOT) {
    VECTOR_PUSH(found, formula);
    return;
  }
  for (size_t i = 0; i < formula->operand_count; i++)
    collect(formula->operands[i], seen, found);
}

Formulas propositions_of(const Formula *formula) {
  Formulas found = {0};
  Map seen = {0};
  collect(formula, &seen, &found);
  map_free(&seen);
  return found;
}
