#include "solve/lower/context.h"

#include "solve/lower/ltl.h"

const Formula *context_ended(Lowering *lowering, const Context *context) {
  return context ? context->ended : formula_constant(lowering->logic, false);
}

const Formula *context_closing(Lowering *lowering, const Context *context) {
  return context ? context->closing : formula_constant(lowering->logic, false);
}

static const Context *nest(Lowering *lowering, const Context *outer, const Search *searches,
                           size_t count, bool closed) {
  MapKey key = key_pair((uintptr_t)outer + closed,
                        count == 1 ? (uintptr_t)searches->target : (uintptr_t)searches);
  const Context *known = map_get(&lowering->contexts, key);
  if (known)
    return known;

  Logic *logic = lowering->logic;
  const Formula *head = lower_exactly(lowering, searches->target, outer);
  size_t inherited = outer && lowering_proceeds(lowering) ? outer->move_count : 0;
  Move *moves = ARENA_ARRAY(&lowering->arena, Move, inherited + 1);
  Context *context = ARENA_NEW(&lowering->arena, Context);
  *context = (Context){
      .outer = outer,
      .searches = searches,
      .search_count = count,
      .ended = context_ended(lowering, outer),
      .closing = context_closing(lowering, outer),
      .moving = outer ? outer->moving : formula_constant(logic, false),
      .moves = moves,
      .move_count = inherited,
  };
  for (size_t i = 0; i < inherited; i++)
    moves[i] = (Move){outer->moves[i].guard,
                      nest(lowering, outer->moves[i].phase, searches, count, closed)};
  if (count > 1) {
    moves[context->move_count++] =
        (Move){head, nest(lowering, outer, searches + 1, count - 1, closed)};
    context->moving = formula_or(logic, context->moving, head);
  } else {
    context->ended = formula_or(logic, context->ended, head);
  }
  if (closed)
    context->closing = formula_or(logic, context->closing, ltl_next(logic, head));
  map_put(&lowering->contexts, key, context);
  return context;
}

const Context *context_until(Lowering *lowering, const Context *outer, const Search *searches,
                             size_t count) {
  return nest(lowering, outer, searches, count, false);
}

const Context *context_cut(Lowering *lowering, const Context *outer, const Formula *end,
                           bool closed) {
  Search *search = ARENA_NEW(&lowering->arena, Search);
  search->target = end;
  return nest(lowering, outer, search, 1, closed);
}

typedef struct Walk {
  Lowering *lowering;
  Scan scan;
  const Formula *(*in_phase)(struct Walk *walk, const Context *phase);
  Map results;
} Walk;

static const Formula *visit(Walk *walk, const Context *phase) {
  if (!lowering_proceeds(walk->lowering))
    return formula_constant(walk->lowering->logic, false);
  const Formula *result = map_get(&walk->results, key_pointer(phase));
  if (!result) {
    result = walk->in_phase(walk, phase);
    map_put(&walk->results, key_pointer(phase), result);
  }
  return result;
}

// The walk's value wherever a move applies. Moves that apply together give the same value.
static const Formula *after_moves(Walk *walk, const Context *phase) {
  Logic *logic = walk->lowering->logic;
  const Formula *result = formula_constant(logic, false);
  for (size_t i = 0; phase && i < phase->move_count; i++) {
    const Move *move = &phase->moves[i];
    result = formula_or(logic, result, formula_and(logic, move->guard, visit(walk, move->phase)));
  }
  return result;
}

static const Formula *settled(Logic *logic, const Context *phase) {
  return phase ? formula_not(logic, phase->moving) : formula_constant(logic, true);
}

static const Formula *enter_phase(Walk *walk, const Context *phase) {
  Logic *logic = walk->lowering->logic;
  const Formula *inside = walk->scan.then(walk->scan.data, phase);
  const Formula *outside = formula_constant(logic, walk->scan.otherwise);
  const Formula *here = ltl_choose(logic, context_ended(walk->lowering, phase), outside, inside);
  here = formula_and(logic, settled(logic, phase), here);
  return formula_or(logic, here, after_moves(walk, phase));
}

static const Formula *scan_phase(Walk *walk, const Context *phase) {
  Logic *logic = walk->lowering->logic;
  const Scan *scan = &walk->scan;
  const Formula *target = scan->target(scan->data, phase);
  const Formula *then = scan->then ? scan->then(scan->data, phase) : formula_constant(logic, true);
  if (then == formula_constant(logic, scan->otherwise) && (!phase || !phase->move_count))
    return then;

  const Formula *ended = context_ended(walk->lowering, phase);
  const Formula *stays = settled(logic, phase);
  if (!scan->otherwise)
    stays = formula_and(logic, stays, formula_not(logic, ended));
  // If any target will do, passing over one is harmless, and the output is leaner for it.
  const Formula *hold =
      then->kind == FORMULA_TRUE ? stays : formula_and(logic, stays, formula_not(logic, target));
  const Formula *goal = formula_all(logic, (const Formula *[]){stays, target, then}, 3);
  goal = formula_or(logic, goal, after_moves(walk, phase));
  return scan->otherwise ? ltl_weak_until(logic, hold, formula_or(logic, ended, goal))
                         : ltl_until(logic, hold, goal);
}

static const Formula *run_walk(Walk walk, const Context *context) {
  const Formula *result = visit(&walk, context);
  map_free(&walk.results);
  return result;
}

const Formula *context_enter(Lowering *lowering, const Context *context, InPhase *inside,
                             void *data, bool outside) {
  return run_walk(
      (Walk){lowering, {.then = inside, .data = data, .otherwise = outside}, enter_phase}, context);
}

const Formula *context_scan(Lowering *lowering, const Context *context, Scan scan) {
  return run_walk((Walk){lowering, scan, scan_phase}, context);
}
