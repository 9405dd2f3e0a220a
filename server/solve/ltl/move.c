#include "solve/ltl/move.h"

void mover_free(Mover *mover) {
  VECTOR_FREE(&mover->work);
  VECTOR_FREE(&mover->next);
  VECTOR_FREE(&mover->postponed);
  VECTOR_FREE(&mover->bits);
  VECTOR_FREE(&mover->held);
}

static void need(Mover *mover, Term *term) {
  if (term->mark == mover->needed)
    return;
  term->mark = mover->needed;
  VECTOR_PUSH(&mover->work, term);
}

static void begin(Mover *mover, const Cone *cone, const TermSet *state) {
  mover->needed = terms_new_mark(mover->terms);
  mover->work.count = mover->next.count = mover->bits.count = 0;
  mover->postponed.count = mover->held.count = 0;
  for (size_t i = 0; i < cone->invariants->count; i++)
    need(mover, cone->invariants->items[i]);
  for (size_t i = 0; i < state->count; i++)
    need(mover, state->items[i]);
}

static Move finish(Mover *mover) {
  return (Move){set_take(&mover->next), set_take(&mover->postponed), set_take(&mover->bits),
                set_take(&mover->held)};
}

// Leaves the choice of a disjunction to the caller.
static void justify(Mover *mover, Term *term) {
  if (term->promised && !term->invariant)
    VECTOR_PUSH(&mover->held, term);
  if (term->kind == TERM_POSTPONE)
    VECTOR_PUSH(&mover->postponed, term->operands[0]);
  if (term->expansion)
    need(mover, term->expansion);
  else if (term->kind == TERM_AND)
    for (size_t i = 0; i < term->count; i++)
      need(mover, term->operands[i]);
  else if (term->kind == TERM_NEXT && !term->operands[0]->invariant)
    VECTOR_PUSH(&mover->next, term->operands[0]);
  else if (term->kind == TERM_BIT && !term->negative && term->variable)
    VECTOR_PUSH(&mover->bits, term);
}

static void choose(Mover *mover, const Stepper *stepper, const Term *disjunction) {
  for (size_t i = 0; i < disjunction->count; i++)
    if (disjunction->operands[i]->mark == mover->needed)
      return;
  size_t chosen = 0;
  while (chosen + 1 < disjunction->count &&
         !sat_holds(stepper->sat, stepper_literal(stepper, disjunction->operands[chosen])))
    chosen++;
  need(mover, disjunction->operands[chosen]);
}

Move move_from_model(Mover *mover, const Stepper *stepper, const Cone *cone, const TermSet *state) {
  begin(mover, cone, state);
  for (size_t i = 0; i < mover->work.count; i++) {
    Term *term = mover->work.items[i];
    justify(mover, term);
    if (term->kind == TERM_OR)
      choose(mover, stepper, term);
  }
  return finish(mover);
}

bool move_forced(Mover *mover, const Cone *cone, const TermSet *state, Move *move) {
  begin(mover, cone, state);
  for (size_t i = 0, exclusive = 0; i < mover->work.count; i++) {
    Term *term = mover->work.items[i];
    exclusive += term->exclusive;
    if (term->kind == TERM_OR || exclusive > 1 ||
        (term->opposite && term->opposite->mark == mover->needed))
      return false;
    justify(mover, term);
  }
  *move = finish(mover);
  return true;
}

void move_free(Move *move) {
  free(move->next);
  free(move->postponed);
  free(move->bits);
  free(move->held);
  *move = (Move){0};
}
