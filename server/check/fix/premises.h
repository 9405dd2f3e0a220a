// Works out and writes `by` lists.
#pragma once

#include "check/judge.h"
#include "check/wording.h"
#include "spec/proposal.h"

typedef enum PremiseSource {
  PREMISES_OWN,     // Out of what the proof has now.
  PREMISES_MISSING, // Out of the spec, to add to what it has now.
  PREMISES_OTHERS,  // Out of the rest of the spec, for a requirement.
} PremiseSource;

// A minimal list of entries, such as "Init" and "SafeOpen(n)", from which every instance of the
// item follows. False if there is none. The caller frees the vector.
bool premises_find(Judge *judge, const Item *item, PremiseSource source, Words *entries);

// "A, B", or "nothing".
const char *premises_text(Arena *arena, const Words *entries);
// Proposes to give the item this `by` list in place of the one that it may have.
void premises_propose(Proposals *edits, const Ast *item, const Words *entries);
