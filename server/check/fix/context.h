// Widens the excerpt of a variant until the checks find in it what they would in the whole spec.
//
// An excerpt asks less than the whole, so what has no run in it has none there. The converse is
// seen to question by question: a small group is taken in entirely, and of a large one, the core
// with which it rules the goal out. If that cannot be done, the excerpt becomes the whole file.
#pragma once

#include "check/fix/variant.h"

typedef struct Context {
  Variant *variant;
  Budget budget;        // For the next call.
  bool is_inconsistent; // The edits leave a conflict as it was, perhaps outside the excerpt.
  size_t visited;       // Of the passages taken.
  size_t built;         // The same.
  bool is_built_whole;
  Map groups; // Those taken in.
} Context;

// The variant must add no error.
Context context_new(Variant *variant, Budget budget);
void context_free(Context *context);

// Each of these builds the variant again if it has to, and that may show an error.
// For every check of an item of the baseline's root file, but whether it is redundant.
void context_add_checks(Context *context, const Ast *tree);
// For every verdict that the edits could turn into an error or leave undecided.
void context_add_verdicts(Context *context);
