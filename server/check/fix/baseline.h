// What is known of the unedited spec, filed so that a trial can look up just what its edit touches.
#pragma once

#include "check/fix/excerpt.h"
#include "check/judge.h"

typedef VECTOR(const Item *) Items;

typedef struct Baseline {
  Original original;
  Judge *judge;       // With every verdict, which an analysis of one item does not have.
  Map troubles;       // Its errors and undecided checks.
  Map finding_counts; // Those of the analysis.
  Lists users;        // By variable: the assumptions and requirements, as instances' indices.
  Lists proofs;       // By item: the instances without `by` that were proved from it.
  Lists scenarios;    // By link: the instances of `possible` that are not ruled out.
  Lists conflicts_of; // By item: the positions of the conflicts that it takes part in.
  VECTOR(const Instances *) conflicts;
  Map kept;            // By large group without a run: its members but those that end a conflict.
  bool is_indivisible; // Something is undecided, or what is reported of conflicts is intertwined.
} Baseline;

// `analysis` is the judge whose findings are to be fixed. If the budget runs out, the result is fit
// only to be deleted.
Baseline *baseline_new(const Judge *analysis, const Budget *budget);
void baseline_delete(Baseline *baseline);

// Whether it is an error or an undecided check, and the item had none of that code.
bool baseline_is_new_trouble(const Baseline *baseline, const Diagnostic *diagnostic);
size_t baseline_count_findings(const Baseline *baseline, const char *item, Code code);

// The group itself, unless it is large and has no run.
const Group *baseline_kept(const Baseline *baseline, const Group *group);

typedef VECTOR(MapKey) Links;

// Formulas can affect each other only if they share one of these: a variable, a group, or the
// clock. Each comes once. The caller frees the vector.
Links baseline_links(const Baseline *baseline, const Formula *formula);
