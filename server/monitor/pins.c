#include "monitor/pins.h"

#include "base/map.h"

typedef struct Pinner {
  Logic *logic;
  Map pins; // By variable: the comparison that gives its value.
  Map done; // By formula.
} Pinner;

// NULL unless the formula compares one variable with a constant.
static const Variable *compared_in(const Formula *formula) {
  const Comparison *comparison = formula->kind == FORMULA_COMPARE ? formula->comparison : NULL;
  return comparison && comparison->count == 1 && comparison->summands[0].factor == 1
             ? comparison->summands[0].variable
             : NULL;
}

static void note_pin(Pinner *pinner, const Formula *formula) {
  if (compared_in(formula) && formula->comparison->relation == RELATION_EQUAL)
    map_put(&pinner->pins, key_pointer(compared_in(formula)), formula);
}

static const Formula *fold(Pinner *pinner, const Formula *formula) {
  const Formula *pin = map_get(&pinner->pins, key_pointer(compared_in(formula)));
  if (pin) {
    int64_t value = pin->comparison->bound, bound = formula->comparison->bound;
    return formula_constant(pinner->logic, relation_holds(formula->comparison->relation,
                                                          (value > bound) - (value < bound)));
  }
  const Formula *folded =
      formula->operand_count ? map_get(&pinner->done, key_pointer(formula)) : formula;
  if (folded)
    return folded;
  Formulas operands = {0};
  for (size_t i = 0; i < formula->operand_count; i++)
    VECTOR_PUSH(&operands, fold(pinner, formula->operands[i]));
  folded = formula_with_operands(pinner->logic, formula, operands.items);
  VECTOR_FREE(&operands);
  map_put(&pinner->done, key_pointer(formula), folded);
  return folded;
}

void pins_apply(Logic *logic, Formulas *literals) {
  Pinner pinner = {logic};
  VECTOR_EACH (literal, literals) {
    note_pin(&pinner, *literal);
    for (size_t i = 0; (*literal)->kind == FORMULA_AND && i < (*literal)->operand_count; i++)
      note_pin(&pinner, (*literal)->operands[i]);
  }
  for (size_t i = 0; pinner.pins.count && i < literals->count; i++)
    literals->items[i] = fold(&pinner, literals->items[i]);
  for (size_t i = 0; i < pinner.pins.count; i++)
    VECTOR_PUSH(literals, pinner.pins.entries[i].pointer);
  map_free(&pinner.pins);
  map_free(&pinner.done);
}
