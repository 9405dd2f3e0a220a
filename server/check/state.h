// What an Analysis keeps to itself.
#pragma once

#include "check/analysis.h"
#include "check/judge.h"

// Where a diagnostic came from.
typedef struct Origin {
  const Diagnostic *diagnostic; // The finding's, or one of the spec's.
  Finding *finding;             // NULL for one of the front end.
  bool has_all_fixes;
} Origin;

typedef struct GroupRun {
  const Group *group;
  Run *run;
} GroupRun;

// The runs that are played beside that of a claim, to make it one of the whole spec.
typedef struct Accompaniment {
  VECTOR(GroupRun) played;
  size_t groups_seen;
} Accompaniment;

typedef struct State {
  Analysis analysis; // First, so that one is the other.
  AnalysisOptions options;
  Cache *own_cache;
  Oracle *oracle;
  Judge *judge;
  Outcome *outcomes;
  VECTOR(Origin) origins; // One for each diagnostic.
  size_t findings_taken;
  Map tasks_left;              // By the tree of each item.
  VECTOR(Run *) evidence_runs; // Of the latest evidence, as are its instances.
  Instances evidence_instances;
  Accompaniment accompaniments[2]; // As found, and steady.
  size_t polished;                 // Instances, over all runs of large groups.
  struct Baseline *baseline;       // For the trials of fixes, once there have been any.
} State;

// show/evidence.c
void evidence_forget(State *state);
// show/outcomes.c: the run that shows the instance's verdict, or NULL if it cannot be had. A steady
// one is also short. The caller deletes it.
Run *outcome_run(State *state, const Instance *instance, bool steady, const Budget *budget);
