// The search for the fixes of one finding. Candidates are proposed freely, as edits to the text;
// only those that pass a trial are offered.
#pragma once

#include "check/fix/baseline.h"
#include "spec/proposal.h"

// How big a change a candidate is. Fixes are offered in this order.
typedef enum Cost {
  COST_REMEDY,   // What the finding calls for.
  COST_WORD,     // One word or bound, with a near meaning.
  COST_PHRASE,   // A few words more or less.
  COST_PART,     // A condition added, or a part dropped.
  COST_OPERATOR, // `always` or `eventually` exchanged or dropped.
  COST_REVERSAL, // An operator turned into its opposite.
  COST_REMOVAL = 100,
} Cost;

typedef struct Candidate {
  Fix fix;
  Cost cost;
  const Item *item; // Whose text it changes, if that is not the finding's own; may be NULL.
  bool is_bound;    // Its title lacks the verb, which depends on what it does to the meaning.
} Candidate;

typedef struct Fixer {
  Judge *judge;
  const Finding *finding; // NULL while the fixes of a front-end warning are tried.
  Budget budget;
  Proposals proposals;
  VECTOR(Candidate) candidates;
  Baseline *baseline;
} Fixer;

// Makes a candidate of the edits proposed so far.
__attribute__((format(printf, 4, 5))) Candidate *
fixer_offer(Fixer *fixer, Cost cost, const Item *item, const char *title, ...);
const char *fixer_quote(Fixer *fixer, const Ast *node);

// repairs.c: small edits anywhere in an item and the `let`s that it uses, or to one interval.
void repairs_offer(Fixer *fixer, const Item *item);
void repairs_offer_for_interval(Fixer *fixer, const Item *item, const Ast *interval);
// guards.c: lets the item stand back while another of the items is triggered.
void guards_offer(Fixer *fixer, const Item *item, const Instances *others);
// bounds.c: for each time in the item, the nearest that makes the finding go away.
void bounds_offer(Fixer *fixer, const Item *item, const Instances *involved);
// prune.c: deletes the finding's part, and any more that the same finding then points to.
void prune_offer(Fixer *fixer);
// shapes.c: the fixes of charts.
void shapes_offer(Fixer *fixer);
