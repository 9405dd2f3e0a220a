#include "monitor/narrow.h"

#include "logic/support.h"
#include "monitor/pins.h"

enum { FEW_EVENTS = 16 };

void narrower_free(Narrower *narrower) {
  map_free(&narrower->is_wide);
  map_free(&narrower->members);
}

static MapKey key_of(const Formula *events, const Variable *event) {
  return key_pair(events->id, event->id);
}

static bool is_wide(Narrower *narrower, const Formula *formula) {
  size_t wide = formula->kind == FORMULA_OR && formula->operand_count > FEW_EVENTS;
  if (!wide || map_get_index(&narrower->is_wide, key_pointer(formula), &wide))
    return wide;
  for (size_t i = 0; wide && i < formula->operand_count; i++) {
    wide = formula_is_lone_event(formula->operands[i]);
    if (wide)
      map_add(&narrower->members, key_of(formula, formula->operands[i]->variable));
  }
  map_put_index(&narrower->is_wide, key_pointer(formula), wide);
  return wide;
}

// Keeps the events that the other literals mention, and one more.
static const Formula *narrow(const Narrower *narrower, Logic *logic, const Formula *events,
                             const Formulas *others) {
  Variables mentioned = formula_support(others->items, others->count);
  Formulas kept = {0};
  Map is_kept = {0};
  VECTOR_EACH (variable, &mentioned) {
    if (map_has(&narrower->members, key_of(events, *variable))) {
      VECTOR_PUSH(&kept, formula_atom(logic, *variable));
      map_add(&is_kept, key_pointer(*variable));
    }
  }
  size_t spare = 0;
  while (spare < events->operand_count &&
         map_has(&is_kept, key_pointer(events->operands[spare]->variable)))
    spare++;
  if (spare < events->operand_count)
    VECTOR_PUSH(&kept, events->operands[spare]);
  const Formula *narrowed = formula_any(logic, kept.items, kept.count);
  VECTOR_FREE(&mentioned);
  VECTOR_FREE(&kept);
  map_free(&is_kept);
  return narrowed;
}

const Formula *narrow_step(Narrower *narrower, Logic *logic, const Formulas *literals) {
  Formulas step = {0};
  VECTOR_EACH (literal, literals)
    VECTOR_PUSH(&step, *literal);
  pins_apply(logic, &step);
  VECTOR_EACH (literal, &step) {
    bool negated = (*literal)->kind == FORMULA_NOT;
    const Formula *events = negated ? (*literal)->operands[0] : *literal;
    if (!is_wide(narrower, events))
      continue;
    *literal = formula_constant(logic, true);
    events = narrow(narrower, logic, events, &step);
    *literal = negated ? formula_not(logic, events) : events;
  }
  const Formula *all = formula_all(logic, step.items, step.count);
  VECTOR_FREE(&step);
  return all;
}
