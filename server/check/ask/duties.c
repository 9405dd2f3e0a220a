#include "check/ask/duties.h"

typedef struct Assignment {
  const Tiling *tiling;
  Logic *logic;
  Map seen;  // In the formula at hand.
  Map given; // The duties so far.
} Assignment;

static bool is_strong(const Interval *interval, size_t search) {
  return search < interval->left_count ? interval->left[search].strong
                                       : interval->right[search - interval->left_count].strong;
}

// False unless what is awaited lies in one tile.
static bool add_duty(Assignment *assignment, const Formula *awaited) {
  Logic *logic = assignment->logic;
  const Formula *duty = formula_always(logic, formula_eventually(logic, awaited, NULL), NULL);
  Tiles tiles = tiling_touched(assignment->tiling, awaited);
  bool has_tile = tiles.count == 1;
  if (has_tile && map_add(&assignment->given, key_pointer(duty)))
    VECTOR_PUSH(&tiles.items[0]->duties, duty);
  VECTOR_FREE(&tiles);
  return has_tile;
}

// Gives a duty for each thing that the formula waits for. False if there is none.
static bool add_duties(Assignment *assignment, const Formula *formula, bool is_positive,
                       bool is_awaited) {
  if (!map_add(&assignment->seen, key_pair(formula->id, is_positive * 2U + is_awaited)))
    return false;
  if (formula_is_one_step(formula))
    return is_awaited && add_duty(assignment, formula);
  bool found = false;
  for (size_t i = 0; i < formula->operand_count; i++) {
    bool is_last = i + 1 == formula->operand_count;
    bool awaits =
        formula->kind == FORMULA_INTERVAL
            ? !is_last && is_strong(formula->interval, i)
            : is_last && (formula->kind == FORMULA_EVENTUALLY || formula->kind == FORMULA_UNTIL);
    found |= add_duties(assignment, formula->operands[i],
                        is_positive != (formula->kind == FORMULA_NOT), awaits && is_positive);
  }
  return found;
}

static bool reaches_out(const Tiling *tiling, const Formula *formula) {
  Tiles tiles = tiling_touched(tiling, formula);
  bool reaches = tiles.count > 1;
  VECTOR_FREE(&tiles);
  const Variables *variables = supports_of(tiling->users->supports, formula);
  VECTOR_EACH (variable, variables)
    reaches = reaches || users_share_widely(tiling->users, *variable);
  return reaches;
}

// No duty meets a deadline, so timed formulas get none.
static bool mark_waiting(Tiling *tiling, const Oracle *oracle, bool *waits) {
  Assignment assignment = {tiling, oracle->logic};
  const Formulas *formulas = &tiling->users->formulas;
  for (size_t i = 0; i < formulas->count && !budget_is_cancelled(&oracle->budget); i++) {
    waits[i] = reaches_out(tiling, formulas->items[i]) && !formula_is_timed(formulas->items[i]) &&
               add_duties(&assignment, formulas->items[i], true, false);
    map_free(&assignment.seen);
  }
  bool has_duties = assignment.given.count;
  map_free(&assignment.given);
  return has_duties;
}

static void add_tile_duties(Formulas *formulas, const Tile *tile) {
  VECTOR_EACH (duty, &tile->duties)
    VECTOR_PUSH(formulas, *duty);
}

// False if it gave up a duty that the tile cannot meet.
static bool find_run(const Tiling *tiling, Tile *tile, Oracle *oracle, bool with_duties) {
  Formulas asked = users_formulas(tiling->users, NULL, &tile->own);
  if (with_duties)
    add_tile_duties(&asked, tile);
  Reply reply = oracle_ask(oracle, (Question){asked.items, asked.count});
  if (reply.sample)
    tile->runs[with_duties] = sample_retain(reply.sample);
  bool gives_up = reply.core.count && VECTOR_LAST(&reply.core) >= tile->own.count;
  if (gives_up) {
    const Formula *last = VECTOR_POP(&tile->duties);
    tile->duties.items[VECTOR_LAST(&reply.core) - tile->own.count] = last;
  }
  reply_free(&reply);
  VECTOR_FREE(&asked);
  return !gives_up;
}

Sample *duties_run_of(const Tiling *tiling, Tile *tile, Oracle *oracle, bool with_duties) {
  while (!tile->runs[with_duties] && !find_run(tiling, tile, oracle, with_duties))
    continue;
  return tile->runs[with_duties];
}

Sample *duties_assign(Tiling *tiling, Oracle *oracle, bool *waits) {
  VECTOR_EACH (tile, &tiling->all)
    (*tile)->duties.count = 0;
  if (!mark_waiting(tiling, oracle, waits) || budget_is_cancelled(&oracle->budget))
    return NULL;
  Formulas asked = {0};
  VECTOR_EACH (tile, &tiling->all) {
    sample_release((*tile)->runs[true]);
    (*tile)->runs[true] = NULL;
    if ((*tile)->duties.count && !budget_is_spent(&oracle->budget))
      duties_run_of(tiling, *tile, oracle, true);
    add_tile_duties(&asked, *tile);
  }
  for (size_t i = 0; i < tiling->users->formulas.count; i++)
    if (!waits[i])
      VECTOR_PUSH(&asked, tiling->users->formulas.items[i]);
  Reply reply = oracle_ask(oracle, (Question){asked.items, asked.count});
  VECTOR_FREE(&reply.core);
  VECTOR_FREE(&asked);
  return reply.sample;
}
