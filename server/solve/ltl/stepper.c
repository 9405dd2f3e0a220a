#include "solve/ltl/stepper.h"

enum { TERMS_BETWEEN_POLLS = 1024 };

void stepper_init(Stepper *stepper, int slot, SatOrder order) {
  *stepper = (Stepper){.sat = sat_new(order), .slot = slot};
}

void stepper_free(Stepper *stepper) {
  VECTOR_EACH (term, &stepper->known)
    (*term)->literals[stepper->slot] = 0;
  sat_delete(stepper->sat);
  VECTOR_FREE(&stepper->known);
  VECTOR_FREE(&stepper->rungs);
  VECTOR_FREE(&stepper->work);
}

// Later layers are decided first, and decisions are false: a model puts off and promises as little
// as it can, and then sets as few bits as it can.
typedef enum Layer {
  LAYER_GATE,
  LAYER_BIT,
  LAYER_NEGATION,
  LAYER_PROMISE,
  LAYER_DELAY,
  LAYER_COUNT
} Layer;

static Layer layer_of(const Term *term) {
  if (term->kind == TERM_BIT)
    return term->negative ? LAYER_NEGATION : LAYER_BIT;
  if (term->kind == TERM_POSTPONE)
    return LAYER_DELAY;
  return term->kind == TERM_NEXT ? LAYER_PROMISE : LAYER_GATE;
}

static void number(Stepper *stepper, const Cone *cone) {
  for (Layer layer = 0; layer < LAYER_COUNT; layer++) {
    VECTOR_EACH (entry, &cone->named) {
      Term *term = *entry;
      if (stepper_literal(stepper, term) || layer_of(term) != layer)
        continue;
      term->literals[stepper->slot] = term->negative ? -stepper_literal(stepper, term->opposite)
                                                     : sat_new_variable(stepper->sat);
      VECTOR_PUSH(&stepper->known, term);
    }
  }
}

// Adds "the literal implies the term", by the term's own operator.
static void add_definition(Stepper *stepper, int literal, Term *term) {
  TermList *work = &stepper->work;
  VECTOR_PUSH(work, term);
  while (work->count) {
    Term *part = VECTOR_POP(work);
    if (part != term && stepper_literal(stepper, part)) {
      sat_add_pair(stepper->sat, -literal, stepper_literal(stepper, part));
    } else if (part->expansion) {
      VECTOR_PUSH(work, part->expansion);
    } else if (part->kind == TERM_AND) {
      for (size_t i = 0; i < part->count; i++)
        VECTOR_PUSH(work, part->operands[i]);
    } else if (part->kind == TERM_OR) {
      sat_add(stepper->sat, -literal);
      for (size_t i = 0; i < part->count; i++)
        sat_add(stepper->sat, stepper_literal(stepper, part->operands[i]));
      sat_add(stepper->sat, 0);
    }
  }
}

// A ladder: three clauses for each bit, however many there are.
static void add_exclusive(Stepper *stepper, int literal, size_t rung) {
  if (rung == stepper->rungs.count)
    VECTOR_PUSH(&stepper->rungs, sat_new_variable(stepper->sat));
  const int *some = &stepper->rungs.items[rung];
  sat_add_pair(stepper->sat, -literal, *some);
  if (rung) {
    sat_add_pair(stepper->sat, -some[-1], *some);
    sat_add_pair(stepper->sat, -some[-1], -literal);
  }
}

// Not needed for any answer, but it saves the search from finding out that a term and its opposite
// have no run.
static void add_exclusion(Stepper *stepper, const Term *term) {
  const Term *rival = term->kind == TERM_BIT ? NULL : term->opposite;
  if (term->kind == TERM_NEXT && term->operands[0]->opposite)
    rival = term->operands[0]->opposite->promise;
  if (rival && stepper_literal(stepper, rival))
    sat_add_pair(stepper->sat, -stepper_literal(stepper, term), -stepper_literal(stepper, rival));
}

// Nor is this: `always (p implies eventually q)` leads from `eventually p` to `eventually q`. So
// one call follows a whole chain of responses, where the search would take several for each link.
static void add_response(Stepper *stepper, const Term *always, const Term *body) {
  if (body->kind != TERM_OR || body->count != 2)
    return;
  const Term *trigger = body->operands[0]->opposite, *response = body->operands[1];
  const Term *awaited = trigger && response->eventual ? trigger->awaited : NULL;
  if (!awaited || !stepper_literal(stepper, awaited))
    return;
  sat_add(stepper->sat, -stepper_literal(stepper, always));
  sat_add_pair(stepper->sat, -stepper_literal(stepper, awaited),
               stepper_literal(stepper, response));
}

static void add_responses(Stepper *stepper, const Term *always) {
  const Term *body = always->operands[1];
  add_response(stepper, always, body);
  for (size_t i = 0; body->kind == TERM_AND && i < body->count; i++)
    add_response(stepper, always, body->operands[i]);
}

static void add_clauses(Stepper *stepper, Term *term, size_t rung) {
  add_definition(stepper, stepper_literal(stepper, term), term);
  add_exclusion(stepper, term);
  if (term_is_always(term))
    add_responses(stepper, term);
  if (term->exclusive)
    add_exclusive(stepper, stepper_literal(stepper, term), rung);
}

bool stepper_admit(Stepper *stepper, const Cone *cone, size_t room, const Budget *budget) {
  size_t first = stepper->known.count;
  number(stepper, cone);
  for (size_t i = first; i < stepper->known.count; i++) {
    if (sat_bytes(stepper->sat) > room ||
        ((i + 1) % TERMS_BETWEEN_POLLS == 0 && budget_is_spent(budget)))
      return false;
    add_clauses(stepper, stepper->known.items[i], stepper->rungs.count);
  }
  return true;
}

void stepper_renew(Stepper *stepper) {
  sat_clear(stepper->sat);
  size_t rung = 0;
  VECTOR_EACH (term, &stepper->known) {
    add_clauses(stepper, *term, rung);
    rung += (*term)->exclusive;
  }
}

bool stepper_can_promise(const Stepper *stepper, const TermSet *set) {
  for (size_t i = 0; i < set->count; i++)
    if (!set->items[i]->promise || !stepper_literal(stepper, set->items[i]->promise))
      return false;
  return true;
}

void stepper_end_clause(Stepper *stepper, const TermSet *set, void (*add)(Sat *, int)) {
  for (size_t i = 0; i < set->count; i++)
    add(stepper->sat, -stepper_literal(stepper, set->items[i]->promise));
  add(stepper->sat, 0);
}

static void assume_all(Stepper *stepper, const TermSet *set) {
  for (size_t i = 0; i < set->count; i++)
    sat_assume(stepper->sat, stepper_literal(stepper, set->items[i]));
}

SatResult stepper_solve(Stepper *stepper, const Cone *cone, const TermSet *state,
                        const Budget *budget) {
  assume_all(stepper, cone->invariants);
  assume_all(stepper, state);
  return sat_solve(stepper->sat, budget);
}

static void add_used(const Stepper *stepper, const TermSet *assumed, TermList *used) {
  for (size_t i = 0; i < assumed->count; i++)
    if (sat_used(stepper->sat, stepper_literal(stepper, assumed->items[i])))
      VECTOR_PUSH(used, assumed->items[i]);
}

TermSet *stepper_core(Stepper *stepper, const Cone *cone, const TermSet *state) {
  add_used(stepper, cone->invariants, &stepper->work);
  add_used(stepper, state, &stepper->work);
  return set_take(&stepper->work);
}
