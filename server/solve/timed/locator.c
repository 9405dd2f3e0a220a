#include "solve/timed/locator.h"

#include "solve/lower/ltl.h"

// A handover to NULL stands for one to the finished locator.
typedef struct Draft {
  const Formula *found, *lost;
  VECTOR(Handover) handovers;
} Draft;

void locators_free(Locators *locators) {
  arena_free(&locators->arena);
  map_free(&locators->known);
}

static void add_handover(Logic *logic, Draft *draft, const Formula *guard, const Locator *next) {
  if (guard->kind == FORMULA_FALSE)
    return;
  VECTOR_EACH (handover, &draft->handovers) {
    if (handover->next == next) {
      handover->guard = formula_or(logic, handover->guard, guard);
      return;
    }
  }
  VECTOR_PUSH(&draft->handovers, (Handover){guard, next});
}

static const Locator *create(Locators *locators, const Draft *draft) {
  Logic *logic = locators->logic;
  Locator *locator = ARENA_NEW(&locators->arena, Locator);
  Handover *handovers = arena_copy(&locators->arena, draft->handovers.items, draft->handovers.count,
                                   sizeof *handovers);
  const Formula *stays = formula_constant(logic, false), *progress = draft->found;
  for (Handover *handover = handovers; handover < handovers + draft->handovers.count; handover++) {
    if (handover->next) {
      progress =
          formula_or(logic, progress,
                     formula_and(logic, handover->guard, ltl_next(logic, handover->next->arrives)));
    } else {
      stays = handover->guard;
      handover->next = locator;
    }
  }
  *locator = (Locator){draft->found, draft->lost, handovers, draft->handovers.count,
                       ltl_until(logic, stays, progress)};
  return locator;
}

static const Locator *finish(Locators *locators, Draft *draft) {
  MapKey key = key_pair(draft->found->id, draft->lost->id);
  VECTOR_EACH (handover, &draft->handovers)
    key = fingerprint_join(key, key_pair(handover->guard->id, (uintptr_t)handover->next));
  const Locator *locator = map_get(&locators->known, key);
  if (!locator) {
    locator = create(locators, draft);
    map_put(&locators->known, key, locator);
  }
  VECTOR_FREE(&draft->handovers);
  return locator;
}

typedef struct Builder {
  Locators *locators;
  Lowering *lowering;
  Sought sought;
  Map phases;
} Builder;

static void follow(Logic *logic, Draft *draft, const Formula *guard, const Locator *locator) {
  draft->found = formula_or(logic, draft->found, formula_and(logic, guard, locator->found));
  draft->lost = formula_or(logic, draft->lost, formula_and(logic, guard, locator->lost));
  for (size_t i = 0; i < locator->handover_count; i++)
    add_handover(logic, draft, formula_and(logic, guard, locator->handovers[i].guard),
                 locator->handovers[i].next);
}

static const Locator *in_phase(Builder *builder, const Context *phase) {
  const Locator *locator = map_get(&builder->phases, key_pointer(phase));
  if (locator)
    return locator;
  Logic *logic = builder->locators->logic;
  Draft draft = {formula_constant(logic, false), formula_constant(logic, false)};
  const Formula *rest = formula_constant(logic, true);
  for (size_t i = 0; phase && i < phase->move_count && lowering_proceeds(builder->lowering); i++) {
    follow(logic, &draft, formula_and(logic, rest, phase->moves[i].guard),
           in_phase(builder, phase->moves[i].phase));
    rest = formula_and(logic, rest, formula_not(logic, phase->moves[i].guard));
  }
  const Formula *ended = context_ended(builder->lowering, phase);
  const Formula *condition = builder->sought.condition(builder->sought.data, phase);
  if (builder->sought.or_the_end) {
    condition = formula_or(logic, ended, condition);
  } else {
    draft.lost = formula_or(logic, draft.lost, formula_and(logic, rest, ended));
    rest = formula_and(logic, rest, formula_not(logic, ended));
  }
  draft.found = formula_or(logic, draft.found, formula_and(logic, rest, condition));
  add_handover(logic, &draft, formula_and(logic, rest, formula_not(logic, condition)), NULL);
  locator = finish(builder->locators, &draft);
  map_put(&builder->phases, key_pointer(phase), locator);
  return locator;
}

const Locator *locator_first(Locators *locators, Lowering *lowering, const Context *context,
                             Sought sought) {
  Builder builder = {locators, lowering, sought};
  const Locator *locator = in_phase(&builder, context);
  map_free(&builder.phases);
  return locator;
}

const Locator *locator_from_next(Locators *locators, const Locator *locator) {
  Logic *logic = locators->logic;
  Draft draft = {formula_constant(logic, false), formula_constant(logic, false)};
  add_handover(logic, &draft, formula_constant(logic, true), locator);
  return finish(locators, &draft);
}
