// Tries a fix: the edits are applied, the spec is built again and checked again. It is built in the
// same Logic and checked with the same oracle, so only what the edits touch is solved anew.
#pragma once

#include "check/fix/fixer.h"

// Adds the errors and the undecided checks of the unedited spec, by code and item.
void trial_list_troubles(Judge *judge, const Budget *budget, Map *troubles);

// The spec after the edits, or NULL if the work is cancelled. The caller deletes it.
Spec *trial_spec(const Fixer *fixer, const Spec *spec, const Edit *edits, size_t count);
// Every check of the root's item of that name, if there is one. The caller deletes the judge.
Judge *trial_check_item(const Fixer *fixer, Spec *spec, const char *name);

typedef enum Cure { CURE_NONE, CURE_UNREADABLE, CURE_GONE } Cure;

// Whether the finding is gone, whatever else that brings.
Cure trial_cures(Fixer *fixer, const Edit *edits, size_t count);

typedef enum Meaning { MEANING_KEPT, MEANING_WEAKER, MEANING_STRONGER, MEANING_OTHER } Meaning;

typedef struct Trial {
  bool passed;   // The finding is gone, no error is new, and both are certain.
  bool is_clean; // Nor is any warning new on the items concerned.
  Meaning meaning;
  const char *changed; // The item whose meaning changed, or NULL if that is not just one.
} Trial;

// With `must_be_clean`, only a clean candidate passes.
Trial trial_run(Fixer *fixer, const Candidate *candidate, bool must_be_clean);
// For the fix of a front-end warning, which the front end has found to be gone.
Trial trial_run_for_errors(Fixer *fixer, const Fix *fix);
