#include "check/find/spots.h"

#include "base/map.h"
#include "spec/names.h"

// Nested `let`s can unfold exponentially. Past this, the walk starts over and stays out of them.
enum { MOST_VISITS = 20000 };

typedef struct Walk {
  Spec *spec;
  Spots spots;
  Map positions; // By tree and call.
  size_t visits;
  bool is_shallow;
} Walk;

static SymbolKind referent(const Spec *spec, Part part) {
  return part.ast->kind == AST_REF ? names_resolve(spec->snapshot, part.file, part.ast).kind
                                   : SYMBOL_NONE;
}

static Polarity flipped(Polarity polarity) {
  return polarity == POLARITY_NONE ? polarity : POLARITY_NONE ^ polarity;
}

static bool is_quantifier(AstKind kind) {
  return kind == AST_FORALL || kind == AST_EXISTS;
}

static Spot spot_inside(const Spot *outer, Part child, bool is_last) {
  AstKind kind = outer->part.ast->kind;
  bool is_transparent = kind == AST_PARENS || kind == AST_REF;
  bool has_trigger = kind == AST_WHENEVER || kind == AST_UPON || kind == AST_IMPLIES;
  Spot spot = {.part = child,
               .parent = is_transparent ? outer->parent : outer->part,
               .call = outer->call,
               .polarity = outer->polarity,
               .depth = outer->depth + (kind != AST_PARENS)};
  if (kind == AST_IFF || kind == AST_CHART ||
      (!is_last && (kind == AST_INTERVAL || kind == AST_UPON)))
    spot.polarity = POLARITY_NONE;
  else if (kind == AST_NOT || kind == AST_NEVER || (has_trigger && !is_last))
    spot.polarity = flipped(outer->polarity);
  spot.is_body = kind == AST_PARENS
                     ? outer->is_body
                     : (is_quantifier(kind) && !outer->call) ||
                           (is_last && (has_trigger || kind == AST_INTERVAL || kind == AST_DURING));
  spot.is_trigger =
      (has_trigger && !is_last) ||
      (outer->is_trigger && (is_transparent || kind == AST_AND || kind == AST_FORALL));
  return spot;
}

static void note(Walk *walk, Spot spot) {
  bool is_interval = spot.part.ast->kind == AST_INTERVAL;
  if (spot.part.ast->kind == AST_PARENS || (spot.call && !spot.is_body && !is_interval))
    return;
  MapKey key = key_pair((uintptr_t)spot.part.ast, (uintptr_t)spot.call);
  size_t position = walk->spots.count;
  if (!map_get_index(&walk->positions, key, &position)) {
    map_put_index(&walk->positions, key, position);
    spot.order = position;
    VECTOR_PUSH(&walk->spots, spot);
  }
  Spot *known = &walk->spots.items[position];
  known->polarity |= spot.polarity;
  known->is_trigger |= spot.is_trigger;
  if (is_interval)
    VECTOR_PUSH(&known->choices, spot.part.formula);
}

static bool lies_in(const Ast *outer, Span span) {
  return outer->span.start <= span.start && span.end <= outer->span.end;
}

static void visit(Walk *walk, Spot spot) {
  if (!walk->is_shallow && ++walk->visits > MOST_VISITS)
    return;
  note(walk, spot);
  const Ast *node = spot.part.ast;
  SymbolKind symbol = referent(walk->spec, spot.part);
  if (node->kind == AST_REF &&
      (walk->is_shallow || (symbol != SYMBOL_LET && symbol != SYMBOL_PARAMETER)))
    return;
  Parts children = part_children(walk->spec, spot.part);
  if (walk->is_shallow && is_quantifier(node->kind) && children.count)
    children.count = 1;
  for (size_t i = 0; i < children.count; i++) {
    Part child = children.items[i];
    Spot inner = spot_inside(&spot, child, i + 1 == children.count);
    if (symbol == SYMBOL_LET && !inner.call)
      inner.call = node;
    else if (symbol == SYMBOL_PARAMETER && inner.call && child.file == walk->spec->snapshot->root &&
             lies_in(inner.call, child.ast->span))
      inner.call = NULL;
    visit(walk, inner);
  }
  VECTOR_FREE(&children);
}

static int outermost_first(const void *a, const void *b) {
  const Spot *left = a, *right = b;
  if (left->depth != right->depth)
    return left->depth < right->depth ? -1 : 1;
  return (left->order > right->order) - (left->order < right->order);
}

Spots spots_new(Spec *spec, const Instance *instance) {
  Spot whole = {.part = part_of_instance(instance), .polarity = POLARITY_POSITIVE};
  Walk walk = {spec};
  visit(&walk, whole);
  if (walk.visits > MOST_VISITS) {
    spots_free(&walk.spots);
    map_free(&walk.positions);
    walk = (Walk){spec, .is_shallow = true};
    visit(&walk, whole);
  }
  map_free(&walk.positions);
  qsort(walk.spots.items, walk.spots.count, sizeof *walk.spots.items, outermost_first);
  while (walk.spots.count > MOST_SPOTS) {
    VECTOR_FREE(&VECTOR_LAST(&walk.spots).choices);
    walk.spots.count--;
  }
  return walk.spots;
}

void spots_free(Spots *spots) {
  VECTOR_EACH (spot, spots)
    VECTOR_FREE(&spot->choices);
  VECTOR_FREE(spots);
}

bool spot_is_literal(const Spot *spot) {
  return spot->part.ast->kind == AST_TRUE || spot->part.ast->kind == AST_FALSE;
}

bool spot_has_worst(const Spot *spot) {
  return spot->polarity != POLARITY_NONE && !spot_is_literal(spot);
}

bool spot_holds(const Spot *outer, const Spot *inner) {
  return !outer->call && !inner->call && lies_in(outer->part.ast, inner->part.ast->span);
}

Part spot_as_written(Spec *spec, Part part) {
  while (part.ast->kind == AST_PARENS || referent(spec, part) == SYMBOL_PARAMETER) {
    Parts children = part_children(spec, part);
    bool has_one = children.count == 1;
    if (has_one)
      part = children.items[0];
    VECTOR_FREE(&children);
    if (!has_one)
      break;
  }
  return part;
}
