// The rules aim at fewer obligations in a state and fewer choices in a step. Each has a dual, so
// most are written once, for a `kind` and its counterpart.
#include "solve/ltl/rewrite.h"

// Both bounds keep the work of one call near the number of its operands.
enum { WIDEST_FLATTENED = 32, MOST_MERGES = 128 };

// Operands of a connective that can share one temporal operator.
typedef enum Family {
  FAMILY_NEXT,    // X a & X b = X (a & b)
  FAMILY_SPREAD,  // G a & G b = G (a & b)
  FAMILY_SETTLED, // F G a & F G b = F (G a & G b)
  FAMILY_NONE,
} Family;

static Family family_of(const Term *term, TermKind kind) {
  bool all = kind == TERM_AND;
  if (term->kind == TERM_NEXT)
    return FAMILY_NEXT;
  if (all ? term_is_always(term) : term_is_eventually(term))
    return FAMILY_SPREAD;
  if (all ? term_is_eventually(term) && term->operands[1]->universal
          : term_is_always(term) && term->operands[1]->eventual)
    return FAMILY_SETTLED;
  return FAMILY_NONE;
}

// A step is justified by the first operand of a disjunction that holds, so cheap ones go first.
static int cost_of(const Term *term) {
  if (term->kind == TERM_BIT)
    return !term->negative;
  return term->temporal ? 3 : 2;
}

static int by_cost(const void *a, const void *b) {
  const Term *left = *(Term *const *)a, *right = *(Term *const *)b;
  int order = cost_of(left) - cost_of(right);
  return order ? order : (left->id > right->id) - (left->id < right->id);
}

static void add_flattened(TermList *list, TermKind kind, Term *term) {
  if (term->kind != kind || term->count > WIDEST_FLATTENED) {
    VECTOR_PUSH(list, term);
    return;
  }
  for (size_t i = 0; i < term->count; i++)
    VECTOR_PUSH(list, term->operands[i]);
}

// Whether the operand adds nothing beside the marked ones, as `a | b` beside `a`.
static bool is_absorbed(const Term *term, TermKind dual, uint64_t mark) {
  for (size_t i = 0; term->kind == dual && i < term->count && i < WIDEST_FLATTENED; i++)
    if (term->operands[i]->mark == mark)
      return true;
  return false;
}

// Drops repeated and absorbed operands. False if the rest decide the connective.
static bool prune(Terms *terms, TermKind kind, TermList *list) {
  TermKind dual = kind == TERM_AND ? TERM_OR : TERM_AND;
  uint64_t mark = terms_new_mark(terms);
  size_t distinct = 0, kept = 0;
  VECTOR_EACH (entry, list) {
    if ((*entry)->mark != mark)
      list->items[distinct++] = *entry;
    (*entry)->mark = mark;
  }
  for (size_t i = 0; i < distinct; i++) {
    Term *term = list->items[i];
    // Opposites exclude each other, but only those of a bit are sure to cover every case.
    bool decides = term->opposite && term->opposite->mark == mark &&
                   (kind == TERM_AND || term->kind == TERM_BIT);
    if (decides || (term->kind == dual && !term->count))
      return false;
    if (!is_absorbed(term, dual, mark))
      list->items[kept++] = term;
  }
  list->count = kept;
  return true;
}

static Term *join(Terms *terms, TermKind kind, Term *const *operands, size_t count, int *merges);

static void merge_family(Terms *terms, TermKind kind, Family family, TermList *list, int *merges) {
  size_t members = 0, kept = 0;
  VECTOR_EACH (entry, list)
    members += family_of(*entry, kind) == family;
  if (members < 2 || *merges >= MOST_MERGES)
    return;
  ++*merges;
  TermList bodies = {0};
  VECTOR_EACH (entry, list) {
    if (family_of(*entry, kind) == family)
      VECTOR_PUSH(&bodies, (*entry)->operands[(*entry)->count - 1]);
    else
      list->items[kept++] = *entry;
  }
  list->count = kept;
  Term *body = join(terms, kind, bodies.items, bodies.count, merges);
  VECTOR_FREE(&bodies);
  bool always = (kind == TERM_AND) == (family == FAMILY_SPREAD);
  add_flattened(list, kind,
                family == FAMILY_NEXT ? term_next(terms, body)
                : always              ? term_always(terms, body)
                                      : term_eventually(terms, body));
}

static Term *join(Terms *terms, TermKind kind, Term *const *operands, size_t count, int *merges) {
  TermList list = {0};
  for (size_t i = 0; i < count; i++)
    add_flattened(&list, kind, operands[i]);
  bool open = prune(terms, kind, &list);
  int merged = *merges;
  for (Family family = 0; open && family < FAMILY_NONE; family++)
    merge_family(terms, kind, family, &list, merges);
  open = open && (merged == *merges || prune(terms, kind, &list));
  if (open && list.count > 1)
    qsort(list.items, list.count, sizeof *list.items, by_cost);
  Term *result = !open             ? (kind == TERM_AND ? terms->falsity : terms->truth)
                 : list.count == 1 ? list.items[0]
                                   : term_make(terms, kind, list.items, list.count);
  VECTOR_FREE(&list);
  return result;
}

Term *term_join(Terms *terms, TermKind kind, Term *const *operands, size_t count) {
  int merges = 0;
  return join(terms, kind, operands, count, &merges);
}

Term *term_and(Terms *terms, Term *left, Term *right) {
  return term_join(terms, TERM_AND, (Term *[]){left, right}, 2);
}

Term *term_or(Terms *terms, Term *left, Term *right) {
  return term_join(terms, TERM_OR, (Term *[]){left, right}, 2);
}

Term *term_next(Terms *terms, Term *operand) {
  if (operand->eventual && operand->universal)
    return operand;
  return term_make(terms, TERM_NEXT, &operand, 1);
}

// `left until right` or `left release right`. The comments give the rules of `until`.
static Term *binary(Terms *terms, TermKind kind, Term *left, Term *right, int depth) {
  bool until = kind == TERM_UNTIL, unary = term_is_constant(left, until);
  if (left == right || term_is_constant(left, !until) ||
      (until ? right->eventual : right->universal))
    return right;
  if (right->kind == kind && right->operands[0] == left) // a U (a U b) = a U b
    return right;
  if (left->kind == kind && left->operands[1] == right) // (a U b) U b = a U b
    return left;
  if (left->kind == TERM_BIT && left->opposite == right) // !b U b = F b
    left = until ? terms->truth : terms->falsity;
  if (depth < MOST_MERGES && unary && right->kind == kind) // F (a U b) = F b
    return binary(terms, kind, left, right->operands[1], depth + 1);
  if (depth < MOST_MERGES && right->kind == TERM_NEXT && (unary || left->kind == TERM_NEXT)) {
    Term *inner = unary ? left : left->operands[0]; // X a U X b = X (a U b)
    return term_next(terms, binary(terms, kind, inner, right->operands[0], depth + 1));
  }
  return term_make(terms, kind, (Term *[]){left, right}, 2);
}

Term *term_until(Terms *terms, Term *left, Term *right) {
  return binary(terms, TERM_UNTIL, left, right, 0);
}

Term *term_release(Terms *terms, Term *left, Term *right) {
  return binary(terms, TERM_RELEASE, left, right, 0);
}

Term *term_weak_until(Terms *terms, Term *left, Term *right) {
  return term_release(terms, right, term_or(terms, left, right));
}

Term *term_eventually(Terms *terms, Term *operand) {
  return term_until(terms, terms->truth, operand);
}

Term *term_always(Terms *terms, Term *operand) {
  return term_release(terms, terms->falsity, operand);
}
