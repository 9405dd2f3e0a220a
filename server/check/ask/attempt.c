#include "check/ask/attempt.h"

#include "check/ask/duties.h"
#include "check/ask/fence.h"
#include "check/ask/merge.h"

enum { MOST_ADDED = 96, FENCED_ROUND = 2 };
// A question may cost about as much as putting it to the whole set would.
enum { EFFORT_PER_FORMULA = 12 };
// A smaller tile is solved sooner than its runs are compared.
enum { SMALLEST_WITH_RUN = 4, LARGEST_JOINING = 64 };

typedef struct Attempt {
  Ground *ground;
  Oracle *oracle;
  Fitting fitting;
  Tiles tiles; // Of the goal, unless they are too large to send.
  bool with_duties;
  Indices sent; // To the solver, with the goal.
  Reply reply;
} Attempt;

static void move_to_front(Ground *ground, size_t index) {
  Backdrop *moved = ground->backdrops.items[index];
  for (; index; index--)
    ground->backdrops.items[index] = ground->backdrops.items[index - 1];
  ground->backdrops.items[0] = moved;
}

// What the patch breaks on the backdrop where that is least, which comes to the front. If it breaks
// nothing there, it is the answer. The caller frees the positions.
static Indices try_patch(Attempt *attempt, const Run *patch, const Indices *solved) {
  Ground *ground = attempt->ground;
  size_t best = SIZE_MAX;
  Indices fewest = {0};
  for (size_t i = 0; i < ground->backdrops.count && (best == SIZE_MAX || fewest.count); i++) {
    Indices broken;
    if (backdrop_try(ground->backdrops.items[i], patch, solved, &attempt->fitting, &broken) &&
        (best == SIZE_MAX || broken.count < fewest.count)) {
      best = i;
      VECTOR_FREE(&fewest);
      fewest = broken;
    } else {
      VECTOR_FREE(&broken);
    }
  }
  if (best == SIZE_MAX)
    return fewest;
  move_to_front(ground, best);
  if (!fewest.count)
    attempt->reply = (Reply){ANSWER_SATISFIABLE, sample_new(run_copy(patch), NULL),
                             .backdrop = ground->backdrops.items[0]};
  return fewest;
}

// Takes a patch that the solver has not seen, or NULL. What it breaks is not worth sending.
static void try_guess(Attempt *attempt, Run *patch) {
  Indices broken = patch ? try_patch(attempt, patch, NULL) : (Indices){0};
  VECTOR_FREE(&broken);
  run_delete(patch);
}

// Frees the variables. NULL if they are all that the run has.
static Run *part_of(const Run *run, Variables *kept) {
  Run *part =
      kept->count < run->variable_count ? merge_project(run, kept->items, kept->count) : NULL;
  VECTOR_FREE(kept);
  return part;
}

// The variables of the goal, and the others that the run does not leave idle; NULL if that is all.
// Where the backdrop is busy, stilling those would only pass the trouble on to their neighbours.
static Run *lean_patch(const Run *run, const Variables *of_goal) {
  Variables kept = {0};
  for (size_t column = 0, next = 0; column < run->variable_count; column++) {
    bool is_of_goal = next < of_goal->count && of_goal->items[next] == run->variables[column];
    next += is_of_goal;
    if (is_of_goal || !run_is_idle(run, column))
      VECTOR_PUSH(&kept, run->variables[column]);
  }
  return part_of(run, &kept);
}

// Leaves the widely shared variables to the backdrop; NULL if the run has none.
static Run *local_patch(const Run *run, const Users *users) {
  Variables kept = {0};
  for (size_t column = 0; column < run->variable_count; column++)
    if (!users_share_widely(users, run->variables[column]))
      VECTOR_PUSH(&kept, run->variables[column]);
  return part_of(run, &kept);
}

static void send_chosen(Attempt *attempt, const Indices *positions) {
  Chosen chosen = attempt->fitting.chosen;
  VECTOR_EACH (position, positions)
    if (!(attempt->with_duties && attempt->ground->waits[*position]) &&
        chosen.has(chosen.context, *position))
      VECTOR_PUSH(&attempt->sent, *position);
  indices_sort_distinct(&attempt->sent);
}

// The one tile that owns any of the formulas, or NULL.
static const Tile *sole_owner(const Tiling *tiling, const Indices *positions) {
  const Tile *owner = NULL;
  bool is_sole = true;
  for (size_t i = 0; i < positions->count && is_sole; i++) {
    Tiles tiles = tiling_touched(tiling, tiling->users->formulas.items[positions->items[i]]);
    if (tiles.count == 1) {
      is_sole = !owner || owner == tiles.items[0];
      owner = tiles.items[0];
    }
    VECTOR_FREE(&tiles);
  }
  return is_sole ? owner : NULL;
}

// A neighbour that is set going would otherwise join a few formulas a round.
static void send_broken(Attempt *attempt, const Indices *broken) {
  const Ground *ground = attempt->ground;
  const Tile *tile = sole_owner(&ground->tiling, broken);
  VECTOR_EACH (position, broken)
    VECTOR_PUSH(&attempt->sent, *position);
  if (tile && tile->own.count < LARGEST_JOINING &&
      attempt->sent.count <= ground->users.formulas.count / 4)
    send_chosen(attempt, &tile->own);
  indices_sort_distinct(&attempt->sent);
}

// Tries the solver's run and some like it. False if another round would not help.
static bool try_run(Attempt *attempt, const Run *run, const Formulas *formulas) {
  Supports *supports = &attempt->oracle->supports;
  Run *full = merge_confine(run, supports, formulas->items, formulas->count);
  Indices broken = try_patch(attempt, full, &attempt->sent);
  if (!attempt->reply.sample)
    try_guess(attempt, lean_patch(full, supports_of(supports, attempt->fitting.goal)));
  if (!attempt->reply.sample)
    try_guess(attempt, local_patch(full, &attempt->ground->users));
  if (!attempt->reply.sample && attempt->ground->backdrops.count)
    try_guess(attempt, backdrop_resume(attempt->ground->backdrops.items[0], full));
  size_t before = attempt->sent.count;
  send_broken(attempt, &broken);
  VECTOR_FREE(&broken);
  run_delete(full);
  return !attempt->reply.sample && attempt->sent.count > before;
}

// The goal, what is sent, and the duties. The caller frees `formulas`.
static Question pose(Attempt *attempt, Formulas *formulas) {
  const Tiling *tiling = &attempt->ground->tiling;
  *formulas = users_formulas(tiling->users, attempt->fitting.goal, &attempt->sent);
  Tile *largest = NULL;
  VECTOR_EACH (tile, &attempt->tiles) {
    largest = !largest || (*tile)->own.count > largest->own.count ? *tile : largest;
    for (size_t i = 0; attempt->with_duties && i < (*tile)->duties.count; i++)
      VECTOR_PUSH(formulas, (*tile)->duties.items[i]);
  }
  Sample *near = largest && largest->own.count >= SMALLEST_WITH_RUN
                     ? duties_run_of(tiling, largest, attempt->oracle, attempt->with_duties)
                     : NULL;
  return (Question){formulas->items, formulas->count, near};
}

// False if there is an answer, or no hope of one.
static bool play_round(Attempt *attempt) {
  Formulas formulas = {0};
  Reply found = oracle_ask(attempt->oracle, pose(attempt, &formulas));
  bool blames_duty = found.core.count && VECTOR_LAST(&found.core) > attempt->sent.count;
  bool goes_on = blames_duty || (found.sample && try_run(attempt, found.sample->run, &formulas));
  attempt->with_duties &= !blames_duty;
  if (found.kind == ANSWER_UNSATISFIABLE && !blames_duty) {
    reply_move_core(&found, 1, attempt->sent.items);
    attempt->reply = found;
  } else {
    reply_free(&found);
  }
  VECTOR_FREE(&formulas);
  return goes_on;
}

static void try_fenced(Attempt *attempt) {
  const Ground *ground = attempt->ground;
  Formulas formulas = {0};
  Question question = pose(attempt, &formulas);
  try_guess(attempt,
            fence_solve(attempt->oracle, &ground->users, ground->backdrops.items[0], question));
  VECTOR_FREE(&formulas);
}

// A subsystem is sent whole if it is small beside the set, as its questions then share their runs
// and what the solver has learned.
static void add_tiles(Attempt *attempt, Indices *positions) {
  attempt->tiles = tiling_touched(&attempt->ground->tiling, attempt->fitting.goal);
  size_t size = 0;
  VECTOR_EACH (tile, &attempt->tiles)
    size += (*tile)->own.count + (*tile)->links.count;
  if (size > attempt->ground->users.formulas.count / 2)
    attempt->tiles.count = 0;
  VECTOR_EACH (tile, &attempt->tiles) {
    VECTOR_EACH (position, &(*tile)->own)
      VECTOR_PUSH(positions, *position);
    VECTOR_EACH (position, &(*tile)->links)
      VECTOR_PUSH(positions, *position);
  }
}

static void send_neighbours(Attempt *attempt) {
  Indices neighbours = {0};
  add_tiles(attempt, &neighbours);
  users_add_neighbours(&attempt->ground->users, attempt->fitting.goal, &neighbours);
  send_chosen(attempt, &neighbours);
  VECTOR_FREE(&neighbours);
}

Reply attempt_answer(Ground *ground, Oracle *oracle, const Formula *goal, Chosen chosen,
                     bool with_duties, size_t rounds) {
  size_t count = ground->users.formulas.count;
  Attempt attempt = {ground,
                     oracle,
                     {goal, chosen, &oracle->budget, EFFORT_PER_FORMULA * count},
                     .with_duties = with_duties && ground->waits};
  try_guess(&attempt, run_new(NULL, 0, 1, 0));
  bool goes_on = !attempt.reply.sample;
  if (goes_on)
    send_neighbours(&attempt);
  size_t most_sent = attempt.sent.count + MOST_ADDED;
  most_sent = most_sent < count / 2 ? most_sent : count / 2;
  for (size_t round = 1; goes_on && round <= rounds && attempt.sent.count <= most_sent; round++) {
    goes_on = play_round(&attempt);
    if (goes_on && round == FENCED_ROUND && ground->backdrops.count)
      try_fenced(&attempt);
    goes_on &= !attempt.reply.sample;
  }
  VECTOR_FREE(&attempt.tiles);
  VECTOR_FREE(&attempt.sent);
  return attempt.reply;
}

Reply attempt_refute_inside(Ground *ground, Oracle *oracle, const Formula *goal, Chosen chosen) {
  Attempt attempt = {ground, oracle, {goal, chosen}, tiling_touched(&ground->tiling, goal)};
  const Tile *tile = attempt.tiles.count == 1 ? attempt.tiles.items[0] : NULL;
  Reply reply = {0};
  if (tile && tile->links.count && tile->own.count >= SMALLEST_WITH_RUN &&
      tile->own.count < LARGEST_JOINING) {
    send_chosen(&attempt, &tile->own);
    Formulas formulas = {0};
    reply = oracle_ask(oracle, pose(&attempt, &formulas));
    reply_move_core(&reply, 1, attempt.sent.items);
    VECTOR_FREE(&formulas);
  }
  if (reply.kind == ANSWER_SATISFIABLE)
    reply_free(&reply);
  VECTOR_FREE(&attempt.tiles);
  VECTOR_FREE(&attempt.sent);
  return reply;
}
