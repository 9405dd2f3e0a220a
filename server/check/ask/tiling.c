#include "check/ask/tiling.h"

// A formula over more variables says little about any two of them.
enum { WIDEST_TIE = 12 };

// `parents` is a forest over variables.
static const Variable *root_of(Map *parents, const Variable *variable) {
  const Variable *root = variable;
  for (const Variable *parent; (parent = map_get(parents, key_pointer(root)));)
    root = parent;
  while (variable != root) {
    const Variable *parent = map_get(parents, key_pointer(variable));
    map_put(parents, key_pointer(variable), root);
    variable = parent;
  }
  return root;
}

static void tie(const Users *users, const Variables *variables, Map *pairs, Map *parents) {
  for (size_t i = 0; i < variables->count && variables->count <= WIDEST_TIE; i++)
    for (size_t j = 0; j < i; j++) {
      const Variable *one = variables->items[i], *other = variables->items[j];
      if (map_add(pairs, key_pair(one->id, other->id)) || users_share_widely(users, one) ||
          users_share_widely(users, other))
        continue;
      one = root_of(parents, one);
      other = root_of(parents, other);
      if (one != other)
        map_put(parents, key_pointer(one), other);
    }
}

static void place(Tiling *tiling, const Variable *variable, Map *parents) {
  if (users_share_widely(tiling->users, variable))
    return;
  const Variable *root = root_of(parents, variable);
  Tile *tile = map_get(&tiling->by_variable, key_pointer(root));
  if (!tile) {
    tile = NEW(Tile);
    VECTOR_PUSH(&tiling->all, tile);
    map_put(&tiling->by_variable, key_pointer(root), tile);
  }
  map_put(&tiling->by_variable, key_pointer(variable), tile);
}

Tiling tiling_new(const Users *users, const Budget *budget) {
  Tiling tiling = {users};
  Map pairs = {0}, parents = {0};
  for (size_t i = 0; i < users->formulas.count && !budget_is_cancelled(budget); i++)
    tie(users, supports_of(users->supports, users->formulas.items[i]), &pairs, &parents);
  for (size_t i = 0; i < users->formulas.count && !budget_is_cancelled(budget); i++) {
    const Variables *variables = supports_of(users->supports, users->formulas.items[i]);
    VECTOR_EACH (variable, variables)
      place(&tiling, *variable, &parents);
    Tiles tiles = tiling_touched(&tiling, users->formulas.items[i]);
    VECTOR_EACH (tile, &tiles)
      VECTOR_PUSH(tiles.count == 1 ? &(*tile)->own : &(*tile)->links, i);
    VECTOR_FREE(&tiles);
  }
  map_free(&pairs);
  map_free(&parents);
  return tiling;
}

void tiling_free(Tiling *tiling) {
  VECTOR_EACH (tile, &tiling->all) {
    VECTOR_FREE(&(*tile)->own);
    VECTOR_FREE(&(*tile)->links);
    VECTOR_FREE(&(*tile)->duties);
    sample_release((*tile)->runs[0]);
    sample_release((*tile)->runs[1]);
    free(*tile);
  }
  VECTOR_FREE(&tiling->all);
  map_free(&tiling->by_variable);
}

Tiles tiling_touched(const Tiling *tiling, const Formula *formula) {
  Tiles tiles = {0};
  Map seen = {0};
  const Variables *variables = supports_of(tiling->users->supports, formula);
  VECTOR_EACH (variable, variables) {
    Tile *tile = map_get(&tiling->by_variable, key_pointer(*variable));
    if (tile && map_add(&seen, key_pointer(tile)))
      VECTOR_PUSH(&tiles, tile);
  }
  map_free(&seen);
  return tiles;
}
