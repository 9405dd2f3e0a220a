// Immutable sets of terms, made for quick subset tests. Each is one block, released with free().
#pragma once

#include "solve/ltl/term.h"

typedef struct TermSet {
  uint64_t signature; // One of 64 bits for each member.
  size_t count;
  Term *items[]; // By id.
} TermSet;

// The items may come in any order, and more than once.
TermSet *set_new(Term *const *items, size_t count);
// Empties the list.
TermSet *set_take(TermList *list);
TermSet *set_union(const TermSet *one, const TermSet *other);
TermSet *set_without(const TermSet *set, const Term *term);
// The members that are invariants of the present question, or those that are not.
TermSet *set_filter(const TermSet *set, bool invariant);
bool set_has(const TermSet *set, const Term *term);
bool set_has_all(const TermSet *set, const TermSet *members);
Fingerprint set_fingerprint(const TermSet *set);

static inline bool set_within(const TermSet *part, const TermSet *whole) {
  return !(part->signature & ~whole->signature) && set_has_all(whole, part);
}
static inline size_t set_bytes(const TermSet *set) {
  return sizeof *set + set->count * sizeof *set->items;
}
