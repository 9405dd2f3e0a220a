#include "solve/ltl/term.h"

#include <string.h>

void terms_init(Terms *terms) {
  *terms = (Terms){0};
  terms->truth = term_make(terms, TERM_AND, NULL, 0);
  terms->falsity = term_make(terms, TERM_OR, NULL, 0);
  term_set_opposites(terms->truth, terms->falsity);
}

void terms_free(Terms *terms) {
  arena_free(&terms->arena);
  map_free(&terms->shared);
}

size_t terms_bytes(const Terms *terms) {
  return terms->arena.reserved + map_bytes(&terms->shared);
}

static Term *allocate(Terms *terms, TermKind kind, size_t count) {
  Term *term = arena_alloc(&terms->arena, 1, sizeof(Term) + count * sizeof(Term *));
  term->kind = kind;
  term->id = terms->count++;
  term->count = (uint32_t)count;
  return term;
}

static void classify(Term *term) {
  term->temporal = term->kind != TERM_AND && term->kind != TERM_OR;
  term->eventual = term->universal = term->kind != TERM_POSTPONE;
  term->is_denial = term->kind == TERM_AND;
  for (size_t i = 0; i < term->count; i++) {
    const Term *operand = term->operands[i];
    term->is_denial &= operand->negative && operand->opposite->variable &&
                       (!i || term->operands[i - 1]->id < operand->id);
    term->temporal |= operand->temporal;
    term->eventual &= operand->eventual;
    term->universal &= operand->universal;
  }
  term->eventual |= term_is_eventually(term);
  term->universal |= term_is_always(term);
}

Term *term_make(Terms *terms, TermKind kind, Term *const *operands, size_t count) {
  Fingerprint key = fingerprint_word((Fingerprint){0}, kind);
  for (size_t i = 0; i < count; i++)
    key = fingerprint_word(key, operands[i]->id);
  Term *term = map_get(&terms->shared, key);
  if (term)
    return term;
  term = allocate(terms, kind, count);
  if (count)
    memcpy(term->operands, operands, count * sizeof *operands);
  classify(term);
  if (kind == TERM_NEXT)
    operands[0]->promise = term;
  if (term_is_eventually(term))
    operands[1]->awaited = term;
  map_put(&terms->shared, key, term);
  return term;
}

Term *term_fresh_bit(Terms *terms) {
  Term *bit = allocate(terms, TERM_BIT, 0), *negation = allocate(terms, TERM_BIT, 0);
  negation->negative = true;
  term_set_opposites(bit, negation);
  return bit;
}

Term *term_bit(Terms *terms, const Variable *variable, unsigned position) {
  MapKey key = key_pair(variable->id, position);
  Term *bit = map_get(&terms->shared, key);
  if (bit)
    return bit;
  bit = term_fresh_bit(terms);
  bit->variable = variable;
  bit->position = (uint8_t)position;
  bit->exclusive = variable->kind == VARIABLE_EVENT;
  map_put(&terms->shared, key, bit);
  return bit;
}

Term *term_fresh_state(Terms *terms) {
  Term *state = allocate(terms, TERM_STATE, 0);
  state->temporal = true;
  return state;
}

void term_set_opposites(Term *one, Term *other) {
  if (!one->opposite)
    one->opposite = other;
  if (!other->opposite)
    other->opposite = one;
}

int terms_by_id(const void *a, const void *b) {
  uint32_t left = (*(Term *const *)a)->id, right = (*(Term *const *)b)->id;
  return (left > right) - (left < right);
}

bool term_denies(const Term *denial, const Term *bit) {
  return bsearch(&bit->opposite, denial->operands, denial->count, sizeof *denial->operands,
                 terms_by_id);
}

static Term *pair(Terms *terms, TermKind kind, Term *left, Term *right) {
  return term_make(terms, kind, (Term *[]){left, right}, 2);
}

static Term *promise_each(Terms *terms, const Term *conjunction) {
  Term **promises = NEW_ARRAY(Term *, conjunction->count);
  for (size_t i = 0; i < conjunction->count; i++)
    promises[i] = term_make(terms, TERM_NEXT, &conjunction->operands[i], 1);
  Term *result = term_make(terms, TERM_AND, promises, conjunction->count);
  free(promises);
  return result;
}

static Term *expand_until(Terms *terms, Term *until) {
  Term *meanwhile = until->operands[0], *goal = until->operands[1];
  until->postpone = term_make(terms, TERM_POSTPONE, &until, 1);
  Term *now_or_later = pair(terms, TERM_OR, goal, until->postpone);
  return term_is_eventually(until)
             ? now_or_later
             : pair(terms, TERM_AND, pair(terms, TERM_OR, goal, meanwhile), now_or_later);
}

static Term *expand_release(Terms *terms, Term *release) {
  Term *rest = term_make(terms, TERM_NEXT, &release, 1);
  if (!term_is_always(release))
    rest = pair(terms, TERM_OR, release->operands[0], rest);
  return pair(terms, TERM_AND, release->operands[1], rest);
}

Term *term_expand(Terms *terms, Term *term) {
  if (term->expansion)
    return term->expansion;
  if (term->kind == TERM_UNTIL)
    term->expansion = expand_until(terms, term);
  else if (term->kind == TERM_RELEASE)
    term->expansion = expand_release(terms, term);
  else if (term->kind == TERM_POSTPONE)
    term->expansion = term_make(terms, TERM_NEXT, term->operands, 1);
  else if (term->kind == TERM_NEXT && term->operands[0]->kind == TERM_AND)
    term->expansion = promise_each(terms, term->operands[0]);
  return term->expansion;
}
