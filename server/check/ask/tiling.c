#include "check/ask/tiling.h"

// A formula over more variables says little about any two of them.
enum { WIDEST_TIE = 12 };

static size_t tile_of(Tiling *tiling, size_t node) {
  size_t *parents = tiling->parents;
  while (parents[node] != node)
    node = parents[node] = parents[parents[node]];
  return node;
}

static void unite(Tiling *tiling, size_t first, size_t second) {
  tiling->parents[tile_of(tiling, first)] = tile_of(tiling, second);
}

static void tie(Tiling *tiling, const Formula *formula, Map *pairs) {
  const Variables *variables = supports_of(tiling->supports, formula);
  for (size_t i = 0; i < variables->count; i++) {
    const Variable *variable = variables->items[i];
    map_add(&tiling->variables, key_pointer(variable));
    if (variable->kind == VARIABLE_EVENT || formula_is_timed(formula))
      unite(tiling, variable->id, tiling->clock);
    for (size_t j = 0; j < i && variables->count <= WIDEST_TIE; j++)
      if (!map_add(pairs, key_pair(variable->id, variables->items[j]->id)))
        unite(tiling, variable->id, variables->items[j]->id);
  }
}

Tiling tiling_new(Logic *logic, Supports *supports, const Formulas *formulas) {
  Tiling tiling = {.supports = supports, .clock = logic_variable_count(logic)};
  tiling.parents = NEW_ARRAY(size_t, tiling.clock + 1);
  for (size_t i = 0; i <= tiling.clock; i++)
    tiling.parents[i] = i;
  Map pairs = {0};
  VECTOR_EACH (formula, formulas)
    tie(&tiling, *formula, &pairs);
  map_free(&pairs);
  return tiling;
}

void tiling_free(Tiling *tiling) {
  free(tiling->parents);
  map_free(&tiling->variables);
}

static void add_once(Indices *tiles, Map *seen, size_t tile) {
  if (map_add(seen, key_pair(tile, 0)))
    VECTOR_PUSH(tiles, tile);
}

Indices tiling_touched(Tiling *tiling, const Formula *formula) {
  Indices tiles = {0};
  Map seen = {0};
  const Variables *variables = supports_of(tiling->supports, formula);
  VECTOR_EACH (variable, variables)
    if (map_has(&tiling->variables, key_pointer(*variable)))
      add_once(&tiles, &seen, tile_of(tiling, (*variable)->id));
  if (formula->features & (HAS_EVENT | HAS_TIME))
    add_once(&tiles, &seen, tile_of(tiling, tiling->clock));
  map_free(&seen);
  return tiles;
}

void tiling_join(Tiling *tiling, const Formula *formula) {
  Indices tiles = tiling_touched(tiling, formula);
  VECTOR_EACH (tile, &tiles)
    unite(tiling, *tile, tiles.items[0]);
  VECTOR_FREE(&tiles);
}
