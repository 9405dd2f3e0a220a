#include "check/ask/mosaic.h"

#include "check/ask/merge.h"
#include "check/ask/tiling.h"
#include "solve/split.h"

// Tiles whose busy runs break a link are joined, and it is tried again.
enum { MOST_ATTEMPTS = 3 };

typedef struct Tile {
  Formulas formulas;
  Formulas duties; // Each asks again and again for something that a link waits for.
  Sample *busy;
} Tile;

typedef enum Stage { STAGE_NEW, STAGE_READY, STAGE_USELESS } Stage;

struct Mosaic {
  Formulas formulas;
  Stage stage;
  Tiling tiling;
  Tile *tiles;      // By number; most numbers are unused.
  Indices *touched; // For each formula.
  Map positions;    // Of each formula.
};

Mosaic *mosaic_new(const Formulas *formulas) {
  Mosaic *mosaic = NEW(Mosaic);
  VECTOR_EACH (formula, formulas) {
    map_put_index(&mosaic->positions, key_pointer(*formula), mosaic->formulas.count);
    VECTOR_PUSH(&mosaic->formulas, *formula);
  }
  return mosaic;
}

static void clear_tiles(Mosaic *mosaic) {
  for (size_t i = 0; mosaic->tiles && i <= mosaic->tiling.clock; i++) {
    VECTOR_FREE(&mosaic->tiles[i].formulas);
    VECTOR_FREE(&mosaic->tiles[i].duties);
    sample_release(mosaic->tiles[i].busy);
  }
  for (size_t i = 0; mosaic->touched && i < mosaic->formulas.count; i++)
    VECTOR_FREE(&mosaic->touched[i]);
  free(mosaic->tiles);
  free(mosaic->touched);
}

void mosaic_delete(Mosaic *mosaic) {
  if (!mosaic)
    return;
  clear_tiles(mosaic);
  tiling_free(&mosaic->tiling);
  map_free(&mosaic->positions);
  VECTOR_FREE(&mosaic->formulas);
  free(mosaic);
}

static bool is_strong(const Interval *interval, size_t search) {
  return search < interval->left_count ? interval->left[search].strong
                                       : interval->right[search - interval->left_count].strong;
}

// Gives the tiles a duty for each thing that the link waits for. False if there is none.
static bool add_duties(Mosaic *mosaic, Logic *logic, const Formula *formula, bool is_positive,
                       bool is_awaited, Map *seen) {
  if (!map_add(seen, key_pair(formula->id, is_positive * 2U + is_awaited)))
    return false;
  if (formula_is_one_step(formula)) {
    Indices tiles = is_awaited ? tiling_touched(&mosaic->tiling, formula) : (Indices){0};
    const Formula *awaited = is_positive ? formula : formula_not(logic, formula);
    bool has_tile = tiles.count == 1;
    if (has_tile)
      VECTOR_PUSH(&mosaic->tiles[tiles.items[0]].duties,
                  formula_always(logic, formula_eventually(logic, awaited, NULL), NULL));
    VECTOR_FREE(&tiles);
    return has_tile;
  }
  bool found = false;
  for (size_t i = 0; i < formula->operand_count; i++) {
    bool is_last = i + 1 == formula->operand_count;
    bool awaits =
        formula->kind == FORMULA_INTERVAL
            ? !is_last && is_strong(formula->interval, i)
            : is_last && (formula->kind == FORMULA_EVENTUALLY || formula->kind == FORMULA_UNTIL);
    found |= add_duties(mosaic, logic, formula->operands[i],
                        is_positive != (formula->kind == FORMULA_NOT), awaits && is_positive, seen);
  }
  return found;
}

// False if no link waits for anything, or one tile is most of the whole.
static bool lay_out(Mosaic *mosaic, Logic *logic) {
  clear_tiles(mosaic);
  mosaic->tiles = NEW_ARRAY(Tile, mosaic->tiling.clock + 1);
  mosaic->touched = NEW_ARRAY(Indices, mosaic->formulas.count);
  bool has_duties = false, is_even = true;
  Map seen = {0};
  for (size_t i = 0; i < mosaic->formulas.count; i++) {
    const Formula *formula = mosaic->formulas.items[i];
    Indices touched = mosaic->touched[i] = tiling_touched(&mosaic->tiling, formula);
    if (touched.count != 1) {
      has_duties |= add_duties(mosaic, logic, formula, true, false, &seen);
      continue;
    }
    Formulas *own = &mosaic->tiles[touched.items[0]].formulas;
    VECTOR_PUSH(own, formula);
    is_even &= own->count <= mosaic->formulas.count / 2;
  }
  map_free(&seen);
  return has_duties && is_even;
}

static void append(Formulas *formulas, const Formulas *more) {
  VECTOR_EACH (formula, more)
    VECTOR_PUSH(formulas, *formula);
}

// Gives up the duties that the tile cannot meet.
static bool find_busy_run(Oracle *oracle, Tile *tile) {
  Formulas asked = {0};
  append(&asked, &tile->duties);
  append(&asked, &tile->formulas);
  Reply reply = oracle_ask(oracle, (Question){asked.items, asked.count});
  if (reply.sample)
    tile->busy = sample_new(
        merge_confine(reply.sample->run, &oracle->supports, asked.items, asked.count), NULL);
  bool can_give_up = reply.core.count && reply.core.items[0] < tile->duties.count;
  if (can_give_up) {
    const Formula *last = VECTOR_POP(&tile->duties);
    tile->duties.items[reply.core.items[0]] = last;
  }
  reply_free(&reply);
  VECTOR_FREE(&asked);
  return tile->busy || (can_give_up && find_busy_run(oracle, tile));
}

// The run in those of the variables that it lists.
static Run *part_in(const Run *run, const Variables *variables) {
  Variables listed = {0};
  size_t column = 0;
  VECTOR_EACH (variable, variables)
    if (run_column(run, *variable, &column))
      VECTOR_PUSH(&listed, *variable);
  Run *part = merge_project(run, listed.items, listed.count);
  VECTOR_FREE(&listed);
  return part;
}

// The run `local` stands in for the tiles that are marked; both may be NULL.
static bool link_holds(Mosaic *mosaic, Oracle *oracle, size_t position, const Run *local,
                       const bool *is_local) {
  const Formula *link = mosaic->formulas.items[position];
  VECTOR(Run *) runs = {0};
  if (local)
    VECTOR_PUSH(&runs, part_in(local, supports_of(&oracle->supports, link)));
  VECTOR_EACH (tile, &mosaic->touched[position])
    if (!local || !is_local[*tile])
      VECTOR_PUSH(&runs,
                  part_in(mosaic->tiles[*tile].busy->run, supports_of(&oracle->supports, link)));
  Run *merged = runs.count ? merge_runs((const Run *const *)runs.items, runs.count) : NULL;
  bool holds = merged && evaluate(link, merged, &oracle->budget) == TRUTH_TRUE;
  run_delete(merged);
  VECTOR_EACH (run, &runs)
    run_delete(*run);
  VECTOR_FREE(&runs);
  return holds;
}

// STAGE_NEW if it is worth another attempt.
static Stage attempt(Mosaic *mosaic, Oracle *oracle) {
  if (!lay_out(mosaic, oracle->logic))
    return STAGE_USELESS;
  for (size_t i = 0; i < mosaic->formulas.count; i++)
    VECTOR_EACH (tile, &mosaic->touched[i])
      if (!mosaic->tiles[*tile].busy && !find_busy_run(oracle, &mosaic->tiles[*tile]))
        return STAGE_USELESS;
  Stage stage = STAGE_READY;
  for (size_t i = 0; i < mosaic->formulas.count && !budget_is_spent(&oracle->budget); i++)
    if (mosaic->touched[i].count > 1 && !link_holds(mosaic, oracle, i, NULL, NULL)) {
      tiling_join(&mosaic->tiling, mosaic->formulas.items[i]);
      stage = STAGE_NEW;
    }
  return stage;
}

static void build(Mosaic *mosaic, Oracle *oracle) {
  if (!mosaic->tiling.parents)
    mosaic->tiling = tiling_new(oracle->logic, &oracle->supports, &mosaic->formulas);
  Stage stage = STAGE_NEW;
  for (size_t i = 0; i < MOST_ATTEMPTS && stage == STAGE_NEW; i++)
    stage = attempt(mosaic, oracle);
  if (!budget_is_spent(&oracle->budget))
    mosaic->stage = stage == STAGE_READY ? stage : STAGE_USELESS;
}

// The part of a question that lies in the tiles of its goal.
typedef struct Piece {
  bool *is_local; // By tile.
  Indices tiles;
  Formulas formulas; // Those of the question, and then the duties.
  Indices positions; // Of the former, in the question.
  Indices links;     // That leave the piece; positions in the mosaic.
} Piece;

static void add_tiles(Piece *piece, Indices tiles) {
  VECTOR_EACH (tile, &tiles) {
    if (!piece->is_local[*tile])
      VECTOR_PUSH(&piece->tiles, *tile);
    piece->is_local[*tile] = true;
  }
  VECTOR_FREE(&tiles);
}

static Piece cut_piece(Mosaic *mosaic, Question question) {
  Piece piece = {NEW_ARRAY(bool, mosaic->tiling.clock + 1)};
  for (size_t i = 0; i < question.count; i++)
    if (!map_has(&mosaic->positions, key_pointer(question.formulas[i])))
      add_tiles(&piece, tiling_touched(&mosaic->tiling, question.formulas[i]));
  for (size_t i = 0, position = 0; i < question.count; i++) {
    bool is_known = map_get_index(&mosaic->positions, key_pointer(question.formulas[i]), &position);
    size_t inside = 0, all = is_known ? mosaic->touched[position].count : 0;
    for (size_t j = 0; j < all; j++)
      inside += piece.is_local[mosaic->touched[position].items[j]];
    if (inside == all) {
      VECTOR_PUSH(&piece.formulas, question.formulas[i]);
      VECTOR_PUSH(&piece.positions, i);
    } else if (inside) {
      VECTOR_PUSH(&piece.links, position);
    }
  }
  VECTOR_EACH (tile, &piece.tiles)
    append(&piece.formulas, &mosaic->tiles[*tile].duties);
  return piece;
}

static void piece_free(Piece *piece) {
  free(piece->is_local);
  VECTOR_FREE(&piece->tiles);
  VECTOR_FREE(&piece->formulas);
  VECTOR_FREE(&piece->positions);
  VECTOR_FREE(&piece->links);
}

Indices mosaic_nearby(Mosaic *mosaic, Question question) {
  Piece piece = mosaic->tiles ? cut_piece(mosaic, question) : (Piece){0};
  Indices positions = piece.positions;
  piece.positions = (Indices){0};
  piece_free(&piece);
  return positions;
}

// NULL if the runs cannot be brought into step.
static Sample *assemble(Mosaic *mosaic, Oracle *oracle, Question question, const Piece *piece,
                        const Run *local) {
  VECTOR(Strand) strands = {0};
  VECTOR_PUSH(&strands, (Strand){local});
  for (size_t i = 0; i <= mosaic->tiling.clock; i++)
    if (mosaic->tiles[i].busy && !piece->is_local[i])
      VECTOR_PUSH(&strands, (Strand){mosaic->tiles[i].busy->run});
  Variables variables = supports_union(&oracle->supports, question.formulas, question.count);
  Run *run = split_join(strands.items, strands.count, &variables);
  Sample *sample = run ? sample_new(run, NULL) : NULL;
  VECTOR_FREE(&variables);
  VECTOR_FREE(&strands);
  if (sample && run_is_well_formed(run) &&
      sample_satisfies(sample, &oracle->supports, question.formulas, question.count,
                       &oracle->budget))
    return sample;
  sample_release(sample);
  return NULL;
}

static Reply widen_run(Mosaic *mosaic, Oracle *oracle, Question question, const Piece *piece,
                       const Sample *found) {
  Sample *local = sample_new(
      merge_confine(found->run, &oracle->supports, piece->formulas.items, piece->formulas.count),
      NULL);
  bool fits = true;
  VECTOR_EACH (link, &piece->links)
    fits = fits && link_holds(mosaic, oracle, *link, local->run, piece->is_local);
  Reply reply = {0};
  if (fits && !question.skips_run)
    reply.sample = assemble(mosaic, oracle, question, piece, local->run);
  if (reply.sample || (fits && question.skips_run))
    reply.kind = ANSWER_SATISFIABLE;
  sample_release(local);
  return reply;
}

// Asks about the first `count` formulas of the piece.
static Reply answer_in_piece(Mosaic *mosaic, Oracle *oracle, Question question, const Piece *piece,
                             size_t count) {
  Sample *near = piece->tiles.count ? mosaic->tiles[piece->tiles.items[0]].busy : NULL;
  Reply local = oracle_ask(oracle, (Question){piece->formulas.items, count, near});
  Reply reply =
      local.sample ? widen_run(mosaic, oracle, question, piece, local.sample) : (Reply){0};
  // A core without duties is a core of the question.
  if (local.core.count && VECTOR_LAST(&local.core) < piece->positions.count) {
    reply.kind = ANSWER_UNSATISFIABLE;
    VECTOR_EACH (member, &local.core)
      VECTOR_PUSH(&reply.core, piece->positions.items[*member]);
  }
  reply_free(&local);
  return reply;
}

Reply mosaic_answer(Mosaic *mosaic, Oracle *oracle, Question question) {
  Doubt doubt = oracle->doubt;
  if (mosaic->stage == STAGE_NEW)
    build(mosaic, oracle);
  Reply reply = {0};
  Piece piece = mosaic->stage == STAGE_READY ? cut_piece(mosaic, question) : (Piece){0};
  // Duties get in the way of a proof, and a question that wants its run is likely to be one.
  size_t counts[] = {piece.positions.count, piece.formulas.count};
  bool is_smaller = piece.is_local && piece.positions.count < question.count;
  if (is_smaller)
    reply = answer_in_piece(mosaic, oracle, question, &piece, counts[question.skips_run]);
  if (is_smaller && reply.kind == ANSWER_UNKNOWN && counts[0] != counts[1])
    reply = answer_in_piece(mosaic, oracle, question, &piece, counts[!question.skips_run]);
  piece_free(&piece);
  oracle->doubt = doubt;
  return reply;
}
