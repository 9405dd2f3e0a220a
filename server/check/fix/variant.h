// The spec as some edits leave it. Only an excerpt is built; for the rest, the baseline stands in.
#pragma once

#include "check/fix/baseline.h"

typedef struct Variant {
  Baseline *baseline;
  Excerpt excerpt;
  Built built;
  // The readable items of the baseline that are gone, or differ in kind or formulas, in order.
  Items changed;
  Map is_changed;
  // What is asked in their place. A context adds what their conflicts had kept out of a large
  // group.
  Formulas added;
} Variant;

// The edits must outlive it.
Variant variant_new(Baseline *baseline, const Edit *edits, size_t count, const Budget *budget);
void variant_free(Variant *variant);

static inline bool variant_changes(const Variant *variant, const Item *item) {
  return map_has(&variant->is_changed, key_pointer(item));
}
// What has become of an instance of the baseline; NULL if it is gone or cannot be read.
const Formula *variant_formula(const Variant *variant, const Instance *instance);

// Asks for a run of the goal, of what is added, and of the unchanged members of the groups that
// these touch, as far as the baseline keeps them. If there is none, `core` gets enough of those
// members. It may be NULL; else the caller frees it.
AnswerKind variant_ask(const Variant *variant, const Formula *goal, Instances *core);
// Those groups. The caller frees the vector.
GroupList variant_groups(const Variant *variant, const Formula *goal);
