// The states that the search has come through, and the moves between them.
#pragma once

#include "logic/run.h"
#include "solve/ltl/move.h"

typedef struct Pending {
  Term *until;
  size_t since; // The first of the steps, up to now, that have all put it off.
} Pending;

typedef struct Stop {
  const TermSet *state;
  Pending *pending; // Oldest first.
  size_t pending_count;
  size_t level; // The search's own: in how many more steps it hopes to meet the oldest.
  size_t first; // The earliest landmark with the same state, or else this stop.
  size_t times_left;
  Move move; // To the next stop; empty at the last one. Far from both ends, `held` is NULL.
} Stop;

typedef struct Path {
  VECTOR(Stop) stops;
  Map first_stop; // Of the landmarks, by state.
  size_t bytes;
} Path;

// `start` must outlive the path.
void path_init(Path *path, const TermSet *start);
void path_free(Path *path);
// Takes the move.
void path_extend(Path *path, Move move);
// Keeps so many stops, at least one.
void path_cut(Path *path, size_t count);
// Looks for a step that can follow the last move, and so closes a loop in which nothing is put off
// all the way round.
bool path_find_loop(const Path *path, size_t *loop);
// Looks for an early step that could follow the last move, but for the goals that are
// pending. A long loop may meet those by chance, which is for the caller to find out.
bool path_guess_loop(const Path *path, size_t *loop);
// Looks for an early stop whose state has all of these.
bool path_find_superset(const Path *path, const TermSet *set, size_t *stop);
// The moves as a run over these variables, which are ordered by id and include those of the bits.
Run *path_run(const Path *path, size_t loop, const Variable *const *variables, size_t count);
