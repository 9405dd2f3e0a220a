#include "solve/ltl/dormant.h"

enum { MOST_LOOKS = 64 };

// Adds bits that meet the term by being clear. False if it finds none such.
static bool find_clear_bits(Term *term, TermList *bits, size_t *looks) {
  if (++*looks > MOST_LOOKS)
    return false;
  if (term->negative)
    VECTOR_PUSH(bits, term->opposite);
  if (term->kind != TERM_AND && term->kind != TERM_OR)
    return term->negative;
  size_t before = bits->count, met = 0;
  for (size_t i = 0; i < term->count && met == (term->kind == TERM_AND ? i : 0); i++)
    met += find_clear_bits(term->operands[i], bits, looks);
  bool is_met = met == (term->kind == TERM_AND ? term->count : 1);
  bits->count = is_met ? bits->count : before;
  return is_met;
}

static void add_demand(Dormancy *dormancy, Term *demand) {
  TermList bits = {0};
  size_t looks = 0;
  bool is_dormant = find_clear_bits(demand, &bits, &looks);
  VECTOR_EACH (bit, &bits)
    lists_add(&dormancy->by_bit, key_pointer(*bit), dormancy->dormant.count);
  VECTOR_PUSH(is_dormant ? &dormancy->dormant : &dormancy->awake, demand);
  VECTOR_FREE(&bits);
}

Dormancy dormancy_new(const Cone *cone) {
  Dormancy dormancy = {0};
  TermList waiting = {0};
  Map seen = {0};
  for (size_t i = 0; i < cone->invariants->count; i++)
    VECTOR_PUSH(&waiting, cone->invariants->items[i]);
  while (waiting.count) {
    Term *term = VECTOR_POP(&waiting);
    if (!map_add(&seen, key_pointer(term)))
      continue;
    if (term->invariant)
      VECTOR_PUSH(&waiting, term->operands[1]);
    else if (term->kind != TERM_AND)
      add_demand(&dormancy, term);
    for (size_t i = 0; term->kind == TERM_AND && i < term->count; i++)
      VECTOR_PUSH(&waiting, term->operands[i]);
  }
  map_free(&seen);
  VECTOR_FREE(&waiting);
  return dormancy;
}

void dormancy_free(Dormancy *dormancy) {
  VECTOR_FREE(&dormancy->awake);
  VECTOR_FREE(&dormancy->dormant);
  lists_free(&dormancy->by_bit);
}
