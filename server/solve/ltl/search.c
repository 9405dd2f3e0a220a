// The path always heads for the goal of the `until` that has been pending longest, guided by that
// one's frames. A state that cannot get there in time yields a cube and is left; where the pursuit
// began, the search allows one more step instead. When a level of the frames empties, the cubes
// above it are dead, and the path backs out of every state that holds one.
#include "solve/ltl/search.h"

#include "base/limits.h"

#include <assert.h>

enum { TURNS_BETWEEN_WEIGHINGS = 64, MOST_FAILED_DROPS = 3, REPRIEVE_PER_FAILURE = 4 };
enum { FEWEST_SWEPT = 32, FIRST_GUESSED_STOP = 32, SMALLEST_GUESSED_CONE = 256 };

// A short cut that has failed lets some chances pass, twice as many each time.
typedef struct Backoff {
  size_t pause, left;
} Backoff;

static bool backoff_allows(Backoff *backoff) {
  if (!backoff->left)
    return true;
  backoff->left--;
  return false;
}

static bool backoff_note(Backoff *backoff, bool worked) {
  *backoff = worked ? (Backoff){0} : (Backoff){2 * backoff->pause + 1, backoff->pause};
  return worked;
}

typedef struct Searcher {
  Knowledge *knowledge;
  Workspace *workspace;
  Stepper *stepper;
  const Cone *cone;
  Path *path;
  const Budget *budget;
  size_t first_dead; // The earliest stop that is known to be dead, or SIZE_MAX.
  bool stopped;      // A SAT call gave up.
  Mover mover;
  Dormancy dormancy;
  bool has_dormancy;
  Backoff guessing, forcing, sweeping;
} Searcher;

// What a step is asked for: with frames, to get within `level` - 1 steps of their goal.
typedef struct Aim {
  Frames *frames;
  size_t level;
} Aim;

// Why a state has no such step.
typedef struct Reason {
  TermSet *members;
  bool is_dead; // The aim played no part.
} Reason;

// A step that puts the goal off and keeps the whole state is no nearer, so it is not allowed. That
// makes a refutation an induction, which succeeds on far smaller sets.
static SatResult try_step(Searcher *searcher, const TermSet *state, Aim aim) {
  Stepper *stepper = searcher->stepper;
  if (searcher->stopped || budget_is_spent(searcher->budget))
    return SAT_STOPPED;
  if (aim.frames) {
    sat_assume(stepper->sat, frames_guard(aim.frames, stepper, aim.level));
    if (aim.level) {
      sat_assume_clause(stepper->sat, -stepper_literal(stepper, aim.frames->until->postpone));
      stepper_end_clause(stepper, state, sat_assume_clause);
    }
  }
  SatResult result = stepper_solve(stepper, searcher->cone, state, searcher->budget);
  searcher->stopped = result == SAT_STOPPED;
  return result;
}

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
    if (try_step(searcher, rest, aim) == SAT_REFUTED) {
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
  SatResult result = try_step(searcher, cube->varying, aim);
  if (result == SAT_MODEL) {
    Move move = move_from_model(&searcher->mover, searcher->stepper, searcher->cone, cube->varying);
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
    if (cube->active && cube->level == level && !cube->escape)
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

// A move that comes no nearer to the goal is freed, and left to the SAT call, which learns why.
static bool keep_if_nearer(Aim aim, Move *move) {
  if (!aim.frames || !set_has(move->postponed, aim.frames->until) ||
      frames_distance(aim.frames, move->next) < aim.level)
    return true;
  move_free(move);
  return false;
}

// On a long way through a large question, each step tends to concern a small part of it.
static bool try_guess(Searcher *searcher, const Stop *stop, Aim aim, Move *move) {
  const Cone *cone = searcher->cone;
  if (searcher->path->stops.count < FIRST_GUESSED_STOP ||
      cone->named.count < SMALLEST_GUESSED_CONE || !backoff_allows(&searcher->guessing))
    return false;
  if (!searcher->has_dormancy)
    searcher->dormancy = dormancy_new(cone);
  searcher->has_dormancy = true;
  Term *goal = aim.frames && !aim.level ? aim.frames->until->operands[1] : NULL;
  return backoff_note(&searcher->guessing, move_guessed(&searcher->mover, cone, &searcher->dormancy,
                                                        stop->state, goal, move) &&
                                               keep_if_nearer(aim, move));
}

static bool try_forced(Searcher *searcher, const Stop *stop, Aim aim, Move *move) {
  return backoff_allows(&searcher->forcing) &&
         backoff_note(&searcher->forcing,
                      move_forced(&searcher->mover, searcher->cone, stop->state, move)) &&
         keep_if_nearer(aim, move);
}

// Meets every pending goal at once. Subsystems that each wait for something would otherwise take
// turns, a step each.
static bool try_sweep(Searcher *searcher, const Stop *stop) {
  if (stop->pending_count < FEWEST_SWEPT || !backoff_allows(&searcher->sweeping))
    return false;
  Stepper *stepper = searcher->stepper;
  for (size_t i = 0; i < stop->pending_count; i++)
    sat_assume(stepper->sat, -stepper_literal(stepper, stop->pending[i].until->postpone));
  SatResult result = stepper_solve(stepper, searcher->cone, stop->state, searcher->budget);
  return backoff_note(&searcher->sweeping, result == SAT_MODEL);
}

// The short cuts ignore some of what has been learned, so they are tried only on arrival at a stop.
static SatResult find_move(Searcher *searcher, Aim aim, bool on_arrival, Move *move) {
  const Stop *stop = &VECTOR_LAST(&searcher->path->stops);
  if (on_arrival && (try_guess(searcher, stop, aim, move) || try_forced(searcher, stop, aim, move)))
    return SAT_MODEL;
  SatResult result =
      on_arrival && try_sweep(searcher, stop) ? SAT_MODEL : try_step(searcher, stop->state, aim);
  if (result == SAT_MODEL)
    *move = move_from_model(&searcher->mover, searcher->stepper, searcher->cone, stop->state);
  return result;
}

static Outcome search(Searcher *searcher) {
  Path *path = searcher->path;
  SatResult result = SAT_MODEL;
  for (size_t turn = 1, loop = 0; result != SAT_STOPPED; turn++) {
    if (turn % TURNS_BETWEEN_WEIGHINGS == 0) {
      if (must_stop(searcher))
        break;
      knowledge_tidy(searcher->knowledge, searcher->workspace);
    }
    Aim aim = aim_of(searcher, &VECTOR_LAST(&path->stops));
    Move move = {0};
    result = find_move(searcher, aim, result == SAT_MODEL, &move);
    if (result == SAT_MODEL) {
      advance(searcher, move);
      if (path_find_loop(path, &loop))
        return OUTCOME_LASSO;
    } else if (result == SAT_REFUTED) {
      retreat(searcher, aim);
      if (searcher->first_dead == 0)
        return OUTCOME_DEAD;
      path_cut(path, searcher->first_dead);
      searcher->first_dead = SIZE_MAX;
    }
  }
  return OUTCOME_STOPPED;
}

// A fixed order of decisions makes subsystems that idle side by side repeat themselves, so loops
// close far sooner. If a step is too hard for it, the search starts again with what it has buried.
Outcome search_lasso(Knowledge *knowledge, const Cone *cone, Path *path, const Budget *budget) {
  for (SatOrder order = ORDER_FIXED;; order = ORDER_ADAPTIVE) {
    Workspace *workspace = knowledge_workspace(knowledge, cone, order, budget);
    if (!workspace)
      return OUTCOME_STOPPED;
    Searcher searcher = {knowledge, workspace, &workspace->stepper, cone, path, budget, SIZE_MAX};
    searcher.mover.terms = knowledge->terms;
    Outcome outcome = search(&searcher);
    mover_free(&searcher.mover);
    dormancy_free(&searcher.dormancy);
    if (outcome != OUTCOME_STOPPED || order == ORDER_ADAPTIVE || must_stop(&searcher))
      return outcome;
    path_cut(path, 1);
  }
}
