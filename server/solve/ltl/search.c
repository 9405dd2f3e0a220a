// The path always heads for the goal of the `until` that has been pending longest, guided by that
// one's frames. A state that cannot get there in time yields a cube and is left; where the pursuit
// began, the search allows one more step instead. When a level of the frames empties, the cubes
// above it are dead, and the path backs out of every state that holds one.
#include "solve/ltl/search.h"

#include "base/limits.h"
#include "solve/ltl/searcher.h"

#include <assert.h>

enum { TURNS_BETWEEN_WEIGHINGS = 64, MOST_FAILED_DROPS = 3, REPRIEVE_PER_FAILURE = 4 };
enum { FAR_LEVEL = 16, FAR_PROMOTIONS_PER_RETREAT = 4 };
enum { SHORTEST_GUESSED_LASSO = 32, LONGEST_GUESSED_LASSO = 1 << 14 };

// Why a state has no such step.
typedef struct Reason {
  TermSet *members;
  bool is_dead; // The aim played no part.
} Reason;

static Reason reason_of(Searcher *searcher, const TermSet *state, Aim aim) {
  Stepper *stepper = searcher->stepper;
  bool aimed = aim.frames && sat_used(stepper->sat, frames_guard(aim.frames, stepper, aim.level));
  return (Reason){stepper_core(stepper, searcher->cone, state), !aimed};
}

// Most attempts to drop a member fail, and each costs a whole model, so failures make them rarer.
static bool is_reprieved(Term *member) {
  if (!member->reprieve)
    return false;
  member->reprieve--;
  return true;
}

// Drops the members that the refutation can do without. Invariants are not tried: every state has
// them, so nothing would be gained in this question.
static Reason generalise(Searcher *searcher, Reason reason, Aim aim) {
  TermSet *candidates = set_filter(reason.members, false);
  for (size_t i = 0, failures = 0; i < candidates->count && failures < MOST_FAILED_DROPS; i++) {
    Term *member = candidates->items[i];
    if (!set_has(reason.members, member) || is_reprieved(member))
      continue;
    TermSet *varying = set_filter(reason.members, false);
    TermSet *rest = set_without(varying, member);
    if (steps_try(searcher, rest, aim, NULL) == SAT_REFUTED) {
      free(reason.members);
      reason = reason_of(searcher, rest, aim);
      failures = member->failed_drops = 0;
    } else {
      member->reprieve = ++member->failed_drops * REPRIEVE_PER_FAILURE;
      failures++;
    }
    free(rest);
    free(varying);
  }
  free(candidates);
  return reason;
}

static void bury(Searcher *searcher, TermSet *dead) {
  knowledge_add_dead(searcher->knowledge, searcher->workspace, dead);
  TermSet *varying = set_filter(dead, false);
  VECTOR_EACH (frames, &searcher->workspace->frames)
    if ((*frames)->question == searcher->cone->question)
      frames_forget_escapes(*frames, varying, SIZE_MAX);
  size_t stop = 0;
  if (path_find_superset(searcher->path, varying, &stop) && stop < searcher->first_dead)
    searcher->first_dead = stop;
  free(varying);
}

// Moves the cube one level up, or notes a successor that shows why it cannot go.
static void promote(Searcher *searcher, Frames *frames, size_t index) {
  Cube *cube = &frames->cubes.items[index];
  Aim aim = {frames, cube->level + 1};
  Move move = {0};
  SatResult result = steps_try(searcher, cube->varying, aim, &move);
  if (result == SAT_MODEL) {
    cube->escape = move.next;
    move.next = NULL;
    move_free(&move);
  } else if (result == SAT_REFUTED) {
    frames_add(frames, searcher->stepper, reason_of(searcher, cube->varying, aim).members,
               aim.level);
  }
}

// Whether the level is empty afterwards.
static bool promote_level(Searcher *searcher, Frames *frames, size_t level) {
  for (size_t i = 0; i < frames->cubes.count; i++) {
    const Cube *cube = &frames->cubes.items[i];
    if (!cube->active || cube->level != level || cube->escape)
      continue;
    if (level >= FAR_LEVEL && !searcher->far_promotions)
      break;
    searcher->far_promotions -= level >= FAR_LEVEL;
    promote(searcher, frames, i);
  }
  frames_compact(frames);
  VECTOR_EACH (cube, &frames->cubes)
    if (cube->active && cube->level == level)
      return false;
  return true;
}

static void propagate(Searcher *searcher, Frames *frames, size_t top) {
  for (size_t level = 0; level <= top && !budget_is_spent(searcher->budget); level++) {
    if (!promote_level(searcher, frames, level))
      continue;
    VECTOR_EACH (cube, &frames->cubes)
      if (cube->active && cube->level > level)
        bury(searcher, frames_take_dead(frames, cube));
    return;
  }
}

static Aim aim_of(Searcher *searcher, const Stop *stop) {
  if (!stop->pending_count)
    return (Aim){0};
  Term *oldest = stop->pending[0].until;
  return (Aim){workspace_frames(searcher->workspace, searcher->cone, oldest), stop->level};
}

// Whether the stop has another goal than the one before it.
static bool begins_pursuit(const Stop *stop) {
  return !stop[-1].pending_count || stop[-1].pending[0].until != stop->pending[0].until;
}

static void advance(Searcher *searcher, Move move) {
  Path *path = searcher->path;
  path_extend(path, move);
  Stop *stop = &VECTOR_LAST(&path->stops);
  if (!stop->pending_count)
    return;
  if (begins_pursuit(stop)) {
    stop->level = frames_distance(aim_of(searcher, stop).frames, stop->state);
  } else {
    assert(stop[-1].level);
    stop->level = stop[-1].level - 1;
  }
}

static void retreat(Searcher *searcher, Aim aim) {
  Path *path = searcher->path;
  Stop *stop = &VECTOR_LAST(&path->stops);
  Reason reason = reason_of(searcher, stop->state, aim);
  searcher->far_promotions += FAR_PROMOTIONS_PER_RETREAT;
  if (path->stops.count > 1)
    reason = generalise(searcher, reason, aim);
  if (reason.is_dead) {
    bury(searcher, reason.members);
    return;
  }
  frames_add(aim.frames, searcher->stepper, reason.members, aim.level);
  if (begins_pursuit(stop)) {
    propagate(searcher, aim.frames, aim.level);
    stop->level = frames_distance(aim.frames, stop->state);
    // Each further level costs a call for every cube, so a goal that is far away gets many at once.
    if (stop->level >= FAR_LEVEL && stop->level < aim.frames->cubes.count)
      stop->level += stop->level / 2;
  } else if (stop->level < stop[-1].level) {
    // A second chance, which lets few frames find a goal that is far away.
    stop->level++;
  } else {
    path_cut(path, path->stops.count - 1);
  }
}

static bool must_stop(const Searcher *searcher) {
  return knowledge_bytes(searcher->knowledge) + searcher->path->bytes > LIMIT_SOLVER_BYTES ||
         budget_is_spent(searcher->budget);
}

// Each time that the path has become twice as long.
static bool guess_lasso(const Path *path, LoopTest test, size_t *next_length) {
  if (!test.holds || path->stops.count < *next_length || *next_length > LONGEST_GUESSED_LASSO)
    return false;
  *next_length *= 2;
  size_t loop = 0;
  return path_guess_loop(path, &loop) && test.holds(test.context, path, loop);
}

static SearchOutcome search(Searcher *searcher, LoopTest test) {
  Path *path = searcher->path;
  SatResult result = SAT_MODEL;
  size_t next_length = SHORTEST_GUESSED_LASSO;
  for (size_t turn = 1, loop = 0; result != SAT_STOPPED; turn++) {
    if (turn % TURNS_BETWEEN_WEIGHINGS == 0) {
      if (must_stop(searcher))
        break;
      knowledge_tidy(searcher->knowledge, searcher->workspace);
    }
    Aim aim = aim_of(searcher, &VECTOR_LAST(&path->stops));
    Move move = {0};
    result = steps_go_on(searcher, aim, result == SAT_MODEL, &move);
    if (result == SAT_MODEL) {
      advance(searcher, move);
      if (path_find_loop(path, &loop) || guess_lasso(path, test, &next_length))
        return SEARCH_LASSO;
    } else if (result == SAT_REFUTED) {
      retreat(searcher, aim);
      if (searcher->first_dead == 0)
        return SEARCH_DEAD;
      path_cut(path, searcher->first_dead);
      searcher->first_dead = SIZE_MAX;
    }
  }
  return SEARCH_STOPPED;
}

// A fixed order of decisions makes subsystems that idle side by side repeat themselves, so loops
// close far sooner. If a step is too hard for it, the search starts again with what it has buried.
SearchOutcome search_lasso(Knowledge *knowledge, const Cone *cone, Path *path, LoopTest test,
                           const Budget *budget) {
  for (SatOrder order = ORDER_FIXED;; order = ORDER_ADAPTIVE) {
    Workspace *workspace = knowledge_workspace(knowledge, cone, order, budget);
    if (!workspace)
      return SEARCH_STOPPED;
    Searcher searcher = {knowledge, workspace, &workspace->stepper, cone, path, budget, SIZE_MAX};
    searcher.mover.terms = knowledge->terms;
    SearchOutcome outcome = search(&searcher, test);
    mover_free(&searcher.mover);
    dormancy_free(&searcher.dormancy);
    if (outcome != SEARCH_STOPPED || order == ORDER_ADAPTIVE || must_stop(&searcher))
      return outcome;
    path_cut(path, 1);
  }
}
