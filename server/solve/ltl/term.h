// Formulas in negation normal form over bits: the engine's own language. Equal terms are the same
// pointer. A temporal term has an expansion, which says what it asks of this step and what it
// promises for the next; so the terms form an alternating automaton.
#pragma once

#include "base/arena.h"
#include "base/limits.h"
#include "base/map.h"
#include "base/vector.h"
#include "logic/variable.h"

// How many SAT instances can know a term at once.
enum { TERM_SLOTS = 6 };

typedef enum TermKind {
  TERM_BIT,      // A bit, or its negation.
  TERM_AND,      // With no operands: true.
  TERM_OR,       // With no operands: false.
  TERM_NEXT,     // A promise that the operand holds at the next step.
  TERM_POSTPONE, // The operand, an `until`, is put off to the next step.
  TERM_UNTIL,    // `eventually b` is `true until b`.
  TERM_RELEASE,  // `always b` is `false release b`.
  TERM_STATE,    // Defined by its expansion, which may promise it again for ever.
} TermKind;

typedef struct Term Term;
struct Term {
  TermKind kind;
  uint32_t id, count;
  bool temporal;
  bool eventual;  // Equal to `eventually` itself.
  bool universal; // Equal to `always` itself.
  bool negative;  // Of a bit.
  bool exclusive; // Of a bit: at most one such is set in a step.
  bool is_denial; // A conjunction of variables' negative bits, in order of id.
  uint8_t position;
  const Variable *variable; // A bit flips this position of its code; NULL for a made-up bit.
  Term *opposite;           // A term that never holds together with this one, or NULL.
  Term *expansion;
  Term *promise;  // The TERM_NEXT of this term, once there is one.
  Term *awaited;  // Its `eventually`, likewise.
  Term *postpone; // Of an expanded `until`.

  // Notes of the present question (cone.h), valid while `question` is its number.
  uint64_t question;
  bool named, promised, invariant;
  // How often in a row the search could not drop it from a set, and how many chances it lets pass.
  uint32_t failed_drops, reprieve;
  // The literal in each SAT instance, or 0.
  int literals[TERM_SLOTS];
  // For one traversal at a time; see terms_new_mark().
  uint64_t mark;

  Term *operands[];
};

typedef VECTOR(Term *) TermList;

typedef struct Terms {
  Arena arena;
  Map shared;
  uint32_t count;
  uint64_t marks;
  Term *truth, *falsity;
} Terms;

void terms_init(Terms *terms);
void terms_free(Terms *terms);
size_t terms_bytes(const Terms *terms);
// The SAT instance for the terms needs twice their room.
static inline bool terms_are_too_many(const Terms *terms) {
  return terms_bytes(terms) > LIMIT_SOLVER_BYTES / 3;
}
// A value that no term's `mark` has yet.
static inline uint64_t terms_new_mark(Terms *terms) {
  return ++terms->marks;
}

// Compares pointers to terms, for qsort() and bsearch().
int terms_by_id(const void *a, const void *b);

// Exactly this operator on these operands. rewrite.h has the constructors that simplify.
Term *term_make(Terms *terms, TermKind kind, Term *const *operands, size_t count);
// The positive bit; its `opposite` is the negative one.
Term *term_bit(Terms *terms, const Variable *variable, unsigned position);
Term *term_fresh_bit(Terms *terms);
// The caller sets its expansion.
Term *term_fresh_state(Terms *terms);
// NULL for bits, connectives, and promises that cannot be split.
Term *term_expand(Terms *terms, Term *term);
void term_set_opposites(Term *one, Term *other);
// Whether the denial asks for the bit to be clear.
bool term_denies(const Term *denial, const Term *bit);

static inline bool term_is_constant(const Term *term, bool value) {
  return term->kind == (value ? TERM_AND : TERM_OR) && !term->count;
}
static inline bool term_is_always(const Term *term) {
  return term->kind == TERM_RELEASE && term_is_constant(term->operands[0], false);
}
static inline bool term_is_eventually(const Term *term) {
  return term->kind == TERM_UNTIL && term_is_constant(term->operands[0], true);
}
