#include "solve/ltl/set.h"

enum { LONGEST_INSERTION_SORT = 48, FAR_LARGER = 64 };

static TermSet *with_room(size_t count) {
  TermSet *set = memory_resize(NULL, 1, sizeof(TermSet) + count * sizeof(Term *));
  set->signature = 0;
  set->count = 0;
  return set;
}

static void append(TermSet *set, Term *term) {
  if (set->count && set->items[set->count - 1] == term)
    return;
  set->items[set->count++] = term;
  set->signature |= (uint64_t)1 << (term->id * 0x9e3779b1U >> 26);
}

TermSet *set_new(Term *const *items, size_t count) {
  TermSet *set = with_room(count);
  bool small = count <= LONGEST_INSERTION_SORT;
  for (size_t i = 0; i < count; i++) {
    size_t at = i;
    for (; small && at && set->items[at - 1]->id > items[i]->id; at--)
      set->items[at] = set->items[at - 1];
    set->items[at] = items[i];
  }
  if (!small)
    qsort(set->items, count, sizeof *set->items, terms_by_id);
  for (size_t i = 0; i < count; i++)
    append(set, set->items[i]);
  return set;
}

TermSet *set_take(TermList *list) {
  TermSet *set = set_new(list->items, list->count);
  list->count = 0;
  return set;
}

TermSet *set_union(const TermSet *one, const TermSet *other) {
  TermSet *set = with_room(one->count + other->count);
  for (size_t i = 0, j = 0; i < one->count || j < other->count;) {
    bool first = j == other->count || (i < one->count && one->items[i]->id < other->items[j]->id);
    append(set, first ? one->items[i++] : other->items[j++]);
  }
  return set;
}

TermSet *set_without(const TermSet *set, const Term *term) {
  TermSet *rest = with_room(set->count);
  for (size_t i = 0; i < set->count; i++)
    if (set->items[i] != term)
      append(rest, set->items[i]);
  return rest;
}

TermSet *set_filter(const TermSet *set, bool invariant) {
  TermSet *kept = with_room(set->count);
  for (size_t i = 0; i < set->count; i++)
    if (set->items[i]->invariant == invariant)
      append(kept, set->items[i]);
  return kept;
}

bool set_has(const TermSet *set, const Term *term) {
  return bsearch(&term, set->items, set->count, sizeof *set->items, terms_by_id) != NULL;
}

bool set_has_all(const TermSet *set, const TermSet *members) {
  size_t found = 0;
  if (set->count > FAR_LARGER * members->count) {
    while (found < members->count && set_has(set, members->items[found]))
      found++;
    return found == members->count;
  }
  for (size_t i = 0; found < members->count && set->count - i >= members->count - found; i++)
    found += set->items[i] == members->items[found];
  return found == members->count;
}

Fingerprint set_fingerprint(const TermSet *set) {
  Fingerprint sum = {0};
  for (size_t i = 0; i < set->count; i++) {
    sum.low += hash_scramble(2 * (uint64_t)set->items[i]->id + 1);
    sum.high += hash_scramble(2 * (uint64_t)set->items[i]->id + 2);
  }
  return sum;
}
