// What the engine keeps between questions. Dead sets, which have no run, are kept for good. SAT
// instances and their frames are kept in a small pool: every call of an instance costs as much as
// all that it knows, so a question takes one that is not much larger than its cone, or a new one.
#pragma once

#include "base/lists.h"
#include "solve/ltl/frames.h"

typedef struct Workspace {
  Stepper stepper;
  Map frames_by_until;
  VECTOR(Frames *) frames;
  Map excluded;                       // The dead sets that the stepper has a clause for.
  VECTOR(const TermSet *) exclusions; // The same, in order.
  Lists exclusions_by_member;         // Under one that is no `always`.
  uint64_t last_question;
} Workspace;

typedef struct DeadSet {
  TermSet *members;
  size_t earlier; // The one before it with the same last member, from 1.
} DeadSet;

typedef struct Knowledge {
  Terms *terms;
  Workspace *pool[TERM_SLOTS];
  VECTOR(DeadSet) dead;
  Map latest_dead; // By last member.
  size_t dead_bytes;
} Knowledge;

void knowledge_free(Knowledge *knowledge);
// An estimate, with the terms.
size_t knowledge_bytes(const Knowledge *knowledge);

// A dead set among the obligations of the first step, or NULL.
const TermSet *knowledge_refute(const Knowledge *knowledge, const Cone *cone);
// One that knows the cone and its dead sets. NULL if the budget or the room ran out.
Workspace *knowledge_workspace(Knowledge *knowledge, const Cone *cone, SatOrder order,
                               const Budget *budget);
// Takes `members`, which is not empty.
void knowledge_add_dead(Knowledge *knowledge, Workspace *workspace, TermSet *members);
// The clause of a cube that is gone still slows every call. If such clauses are a large part of the
// instance, this builds it again without them. Call it only between SAT calls.
void knowledge_tidy(const Knowledge *knowledge, Workspace *workspace);
// True only if the state is dead.
bool workspace_excludes(const Workspace *workspace, const Cone *cone, const TermSet *state);
// Open for the cone's question.
Frames *workspace_frames(Workspace *workspace, const Cone *cone, Term *until);
