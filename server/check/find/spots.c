#include "check/find/spots.h"

#include "base/map.h"

// Nested `let`s can unfold exponentially. Past this, the walk starts over and stays out of them.
enum { MOST_VISITS = 20000 };

typedef struct Walk {
  Spec *spec;
  const Budget *budget;
  Spots spots;
  Map positions; // By tree and call.
  Map barren;    // By tree.
  Map entered;   // The definitions, by all that their spots depend on.
  size_t visits;
  bool is_shallow, is_cut;
} Walk;

// What a ref stands for shows in where its child is written.
static bool is_argument(Part child) {
  return child.ast->role == ROLE_ARGUMENT;
}

static bool is_definition(Part child) {
  return child.ast->parent->kind == AST_LET;
}

static Polarity flipped(Polarity polarity) {
  return polarity == POLARITY_NONE ? polarity : POLARITY_NONE ^ polarity;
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
                     : (ast_is_quantifier(kind) && !outer->call) ||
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

static bool is_barren(Walk *walk, const Ast *node);

static bool has_barren_parts(Walk *walk, const Ast *node) {
  AstKind kind = node->kind;
  if (kind == AST_REF) {
    Symbol symbol = spec_resolve(walk->spec, node);
    return symbol.kind == SYMBOL_LET ? is_barren(walk, ast_child(symbol.declaration, ROLE_BODY))
                                     : symbol.kind == SYMBOL_SIGNAL || symbol.kind == SYMBOL_EVENT;
  }
  if (ast_is_quantifier(kind) || (kind >= AST_ALWAYS && kind <= AST_EVENTUALLY))
    return is_barren(walk, ast_child(node, ROLE_BODY));
  bool is_plain = kind == AST_AND || kind == AST_OR || kind == AST_NOT || kind == AST_PARENS;
  for (size_t i = 0; is_plain && i < node->child_count; i++)
    is_plain = is_barren(walk, node->children[i]);
  return is_plain || kind == AST_COMPARE;
}

// Whether, in a `let`, it plainly has no spots inside. Such a one often names thousands of signals.
static bool is_barren(Walk *walk, const Ast *node) {
  size_t known = 0;
  if (!map_get_index(&walk->barren, key_pointer(node), &known)) {
    known = has_barren_parts(walk, node);
    map_put_index(&walk->barren, key_pointer(node), known);
  }
  return known;
}

// The arguments of two calls may be equal formulas, and still be different spots.
static bool is_entered_again(Walk *walk, const Spot *body) {
  MapKey key = fingerprint_word(key_pair((uintptr_t)body->part.ast, body->part.formula->id),
                                body->polarity * 2U + body->is_trigger);
  return !ast_takes_formulas(body->part.ast->parent) &&
         !map_add(&walk->entered, fingerprint_word(key, (uintptr_t)body->call));
}

static void visit(Walk *walk, Spot spot, size_t level) {
  walk->is_cut |= level > MOST_SPOTS || (!walk->is_shallow && ++walk->visits > MOST_VISITS);
  if (level > MOST_SPOTS || (walk->is_cut && !walk->is_shallow))
    return;
  note(walk, spot);
  const Ast *node = spot.part.ast;
  bool is_ref = node->kind == AST_REF;
  if ((is_ref && walk->is_shallow) || budget_is_spent(walk->budget) ||
      (spot.call && node->kind != AST_PARENS && is_barren(walk, node)))
    return;
  Parts children = part_children(walk->spec, spot.part);
  if (walk->is_shallow && ast_is_quantifier(node->kind) && children.count)
    children.count = 1;
  // Each operand in the item's own text is a spot, so the later ones cannot be among those kept.
  if (!spot.call && !is_ref && !ast_is_quantifier(node->kind) && node->kind != AST_INTERVAL &&
      children.count > MOST_SPOTS)
    children.count = MOST_SPOTS;
  for (size_t i = 0; i < children.count; i++) {
    Part child = children.items[i];
    Spot inner = spot_inside(&spot, child, i + 1 == children.count);
    if (is_ref && !is_definition(child) && !is_argument(child))
      break;
    if (is_ref && is_definition(child) && !inner.call)
      inner.call = node;
    else if (is_ref && inner.call && child.file == walk->spec->snapshot->root &&
             lies_in(inner.call, child.ast->span))
      inner.call = NULL;
    if (!is_definition(child) || !is_entered_again(walk, &inner))
      visit(walk, inner, level + 1);
  }
  VECTOR_FREE(&children);
}

static int outermost_first(const void *a, const void *b) {
  const Spot *left = a, *right = b;
  if (left->depth != right->depth)
    return left->depth < right->depth ? -1 : 1;
  return (left->order > right->order) - (left->order < right->order);
}

Spots spots_new(Spec *spec, const Instance *instance, const Budget *budget) {
  Spot whole = {.part = part_of_instance(instance), .polarity = POLARITY_POSITIVE};
  Walk walk = {spec, budget};
  visit(&walk, whole, 0);
  map_free(&walk.barren);
  map_free(&walk.entered);
  if (walk.is_cut) {
    spots_free(&walk.spots);
    map_free(&walk.positions);
    walk = (Walk){spec, budget, .is_shallow = true};
    visit(&walk, whole, 0);
  }
  map_free(&walk.positions);
  if (walk.spots.count)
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
  for (bool goes_on = true;
       goes_on && (part.ast->kind == AST_PARENS || part.ast->kind == AST_REF);) {
    Parts children = part_children(spec, part);
    goes_on = children.count && (part.ast->kind == AST_PARENS || is_argument(children.items[0]));
    if (goes_on)
      part = children.items[0];
    VECTOR_FREE(&children);
  }
  return part;
}
