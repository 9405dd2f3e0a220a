#include "check/ask/fence.h"

#include "check/ask/merge.h"

enum { MOST_TRIES = 4 };

static bool reaches_outside(Supports *supports, const Formula *formula, const Map *inside) {
  const Variables *variables = supports_of(supports, formula);
  VECTOR_EACH (variable, variables)
    if (!map_has(inside, key_pointer(*variable)))
      return true;
  return false;
}

static bool is_on_border(const Users *users, const Variable *variable, const Map *inside) {
  Indices positions =
      users_share_widely(users, variable) ? (Indices){0} : users_of(users, variable);
  VECTOR_EACH (position, &positions)
    if (reaches_outside(users->supports, users->formulas.items[*position], inside))
      return true;
  return false;
}

static void add_pins(Logic *logic, const Users *users, const Backdrop *backdrop,
                     const Variables *variables, Formulas *formulas) {
  Map inside = {0};
  VECTOR_EACH (variable, variables)
    map_add(&inside, key_pointer(*variable));
  VECTOR_EACH (variable, variables) {
    const Formula *pin =
        is_on_border(users, *variable, &inside) ? backdrop_pin(backdrop, logic, *variable) : NULL;
    if (pin)
      VECTOR_PUSH(formulas, pin);
  }
  map_free(&inside);
}

// The pins begin at `first`. False if the core has none.
static bool drop_pins(Formulas *formulas, size_t first, const Indices *core) {
  size_t kept = first, count = formulas->count;
  for (size_t i = first; i < count; i++)
    if (!indices_have(core, i))
      formulas->items[kept++] = formulas->items[i];
  formulas->count = kept;
  return kept < count;
}

Run *fence_solve(Oracle *oracle, const Users *users, const Backdrop *backdrop, Question question) {
  Variables variables = supports_union(&oracle->supports, question.formulas, question.count);
  Formulas formulas = {0};
  for (size_t i = 0; i < question.count; i++)
    VECTOR_PUSH(&formulas, question.formulas[i]);
  add_pins(oracle->logic, users, backdrop, &variables, &formulas);
  Run *run = NULL;
  for (size_t left = MOST_TRIES; left && formulas.count > question.count;) {
    Reply reply = oracle_ask(oracle, (Question){formulas.items, formulas.count, question.near});
    run = reply.sample ? merge_project(reply.sample->run, variables.items, variables.count) : NULL;
    left = drop_pins(&formulas, question.count, &reply.core) ? left - 1 : 0;
    reply_free(&reply);
  }
  VECTOR_FREE(&formulas);
  VECTOR_FREE(&variables);
  return run;
}
