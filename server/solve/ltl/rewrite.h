// Constructors of terms that simplify. Each result is equivalent to what was asked for.
#pragma once

#include "solve/ltl/term.h"

// `kind` is TERM_AND or TERM_OR.
Term *term_join(Terms *terms, TermKind kind, Term *const *operands, size_t count);
Term *term_and(Terms *terms, Term *left, Term *right);
Term *term_or(Terms *terms, Term *left, Term *right);
Term *term_next(Terms *terms, Term *operand);
Term *term_until(Terms *terms, Term *left, Term *right);
Term *term_release(Terms *terms, Term *left, Term *right);
Term *term_weak_until(Terms *terms, Term *left, Term *right);
Term *term_eventually(Terms *terms, Term *operand);
Term *term_always(Terms *terms, Term *operand);
