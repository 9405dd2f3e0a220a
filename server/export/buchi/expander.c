#include "export/buchi/expander.h"

enum { MOST_WAYS = 4096 };

static const Ways *ways_of(Expander *expander, Term *term);

static bool may_hold(void *context, Term *term) {
  return ways_of(context, term)->count;
}

void expander_init(Expander *expander, Logic *logic, Guards *guards, const Budget *budget) {
  *expander = (Expander){logic, guards, budget, .sets.budget = budget};
  terms_init(&expander->terms);
  expander->translator =
      (Translator){.terms = &expander->terms, .may_hold = may_hold, .context = expander};
}

void expander_free(Expander *expander) {
  VECTOR_EACH (ways, &expander->owned) {
    VECTOR_FREE(*ways);
    free(*ways);
  }
  VECTOR_FREE(&expander->owned);
  VECTOR_FREE(&expander->members);
  bdd_free(&expander->sets);
  map_free(&expander->memberships);
  map_free(&expander->ways);
  map_free(&expander->meanings);
  map_free(&expander->stand_ins);
  translator_free(&expander->translator);
  terms_free(&expander->terms);
}

// The solver would spell a comparison out in bits, which no model has.
static const Formula *without_comparisons(Expander *expander, const Formula *formula) {
  const Formula *result = map_get(&expander->stand_ins, key_pointer(formula));
  if (result)
    return result;
  if (bdd_poll(&expander->guards->bdd))
    return formula_constant(expander->logic, true);
  if (formula->kind == FORMULA_ATOM || formula->kind == FORMULA_COMPARE) {
    guard_of(expander->guards, formula);
    result = formula->kind == FORMULA_ATOM ? formula : logic_fresh_atom(expander->logic);
    map_put(&expander->meanings, key_pointer(result->variable), formula);
  } else {
    const Formula **operands = NEW_ARRAY(const Formula *, formula->operand_count);
    for (size_t i = 0; i < formula->operand_count; i++)
      operands[i] = without_comparisons(expander, formula->operands[i]);
    result = formula_with_operands(expander->logic, formula, operands);
    free(operands);
  }
  map_put(&expander->stand_ins, key_pointer(formula), result);
  return result;
}

static Node set_of(Expander *expander, Term *term) {
  if (term->kind == TERM_AND) {
    Nodes parts = {0};
    VECTOR_PUSH(&parts, NODE_TRUE);
    for (size_t i = 0; i < term->count; i++)
      VECTOR_PUSH(&parts, set_of(expander, term->operands[i]));
    Node set = bdd_join(&expander->sets, bdd_and, parts.items, parts.count);
    VECTOR_FREE(&parts);
    return set;
  }
  size_t family = expander->members.count;
  if (!map_get_index(&expander->memberships, key_pointer(term), &family)) {
    map_put_index(&expander->memberships, key_pointer(term), family);
    VECTOR_PUSH(&expander->members, term);
  }
  return bdd_test(&expander->sets, (Test){.family = (uint32_t)family});
}

Node expander_set_of(Expander *expander, const Formula *formula) {
  Term *term =
      translate(&expander->translator, without_comparisons(expander, formula), expander->budget);
  expander->failed |= !term;
  return term ? set_of(expander, term) : NODE_TRUE;
}

// Walks the two, as a conjunction would fill the diagram with a set for every pair of ways.
static bool is_subset(const Bdd *sets, Node part, Node whole) {
  while (part != whole && !node_is_constant(part) && !node_is_constant(whole)) {
    Branch wanted = bdd_branch(sets, part), found = bdd_branch(sets, whole);
    if (wanted.test.family < found.test.family)
      return false;
    part = wanted.test.family == found.test.family ? wanted.high : part;
    whole = found.high;
  }
  return part == whole || part == NODE_TRUE;
}

static bool asks_no_more(const Expander *expander, const Way *way, const Way *other) {
  return is_subset(&expander->sets, way->promised, other->promised) &&
         is_subset(&expander->sets, way->postponed, other->postponed);
}

// Where two ways are open and one asks less of the future, only that one is kept.
static void add_way(Expander *expander, Ways *ways, Way way) {
  Bdd *bdd = &expander->guards->bdd;
  expander->failed |= ways->count > MOST_WAYS || bdd->full || expander->sets.full ||
                      budget_is_spent(expander->budget);
  if (expander->failed)
    return;
  VECTOR_EACH (other, ways) {
    if (other->promised == way.promised && other->postponed == way.postponed) {
      way.guard = bdd_or(bdd, way.guard, other->guard);
      other->guard = NODE_FALSE;
    }
  }
  VECTOR_EACH (other, ways)
    if (asks_no_more(expander, other, &way))
      way.guard = bdd_and(bdd, way.guard, bdd_not(bdd, other->guard));
  size_t kept = 0;
  VECTOR_EACH (other, ways) {
    if (asks_no_more(expander, &way, other))
      other->guard = bdd_and(bdd, other->guard, bdd_not(bdd, way.guard));
    if (other->guard != NODE_FALSE)
      ways->items[kept++] = *other;
  }
  ways->count = kept;
  if (guard_is_possible(expander->guards, way.guard))
    VECTOR_PUSH(ways, way);
}

static void meet_also(Expander *expander, Ways *ways, const Ways *others) {
  Ways both = {0};
  VECTOR_EACH (way, ways) {
    for (size_t i = 0; i < others->count && !expander->failed; i++) {
      const Way *other = &others->items[i];
      Node guard = bdd_and(&expander->guards->bdd, way->guard, other->guard);
      if (guard != NODE_FALSE)
        add_way(expander, &both,
                (Way){guard, bdd_and(&expander->sets, way->promised, other->promised),
                      bdd_and(&expander->sets, way->postponed, other->postponed)});
    }
  }
  VECTOR_FREE(ways);
  *ways = both;
}

static Node guard_of_bit(Expander *expander, const Term *bit) {
  const Term *positive = bit->negative ? bit->opposite : bit;
  MapKey key = positive->variable ? key_pointer(positive->variable) : key_pointer(positive);
  if (!map_has(&expander->meanings, key))
    map_put(&expander->meanings, key, logic_fresh_atom(expander->logic));
  Node guard = guard_of(expander->guards, map_get(&expander->meanings, key));
  return bit->negative ? bdd_not(&expander->guards->bdd, guard) : guard;
}

static bool asks_nothing_later(const Ways *ways) {
  return ways->count == 1 && ways->items->promised == NODE_TRUE &&
         ways->items->postponed == NODE_TRUE;
}

// The ways of the operand at *next, which moves on. Neighbours that ask nothing of later steps are
// taken together, as the one way in `joined`.
static Ways next_operands(Expander *expander, const Term *term, size_t *next, Way *joined) {
  Nodes guards = {0};
  for (; *next < term->count && asks_nothing_later(ways_of(expander, term->operands[*next]));
       ++*next)
    VECTOR_PUSH(&guards, ways_of(expander, term->operands[*next])->items->guard);
  if (!guards.count)
    return *ways_of(expander, term->operands[(*next)++]);
  Join *join = term->kind == TERM_OR ? bdd_or : bdd_and;
  *joined = (Way){bdd_join(&expander->guards->bdd, join, guards.items, guards.count), NODE_TRUE,
                  NODE_TRUE};
  VECTOR_FREE(&guards);
  return (Ways){joined, 1};
}

static void expand(Expander *expander, Term *term, Ways *ways) {
  Way free_way = {NODE_TRUE, NODE_TRUE, NODE_TRUE}, joined;
  if (term->kind == TERM_OR) {
    for (size_t next = 0; next < term->count;) {
      Ways choices = next_operands(expander, term, &next, &joined);
      VECTOR_EACH (way, &choices)
        add_way(expander, ways, *way);
    }
    return;
  }
  if (term->kind == TERM_BIT)
    free_way.guard = guard_of_bit(expander, term);
  if (term->kind == TERM_NEXT || term->kind == TERM_POSTPONE)
    free_way.promised = set_of(expander, term->operands[0]);
  if (term->kind == TERM_POSTPONE)
    free_way.postponed = free_way.promised;
  VECTOR_PUSH(ways, free_way);
  for (size_t next = 0; term->kind == TERM_AND && next < term->count;) {
    Ways others = next_operands(expander, term, &next, &joined);
    meet_also(expander, ways, &others);
  }
}

static const Ways *ways_of(Expander *expander, Term *term) {
  if (term->kind == TERM_UNTIL || term->kind == TERM_RELEASE || term->kind == TERM_STATE)
    return ways_of(expander, term_expand(&expander->terms, term));
  Ways *ways = map_get(&expander->ways, key_pointer(term));
  if (!ways) {
    ways = NEW(Ways);
    VECTOR_PUSH(&expander->owned, ways);
    expand(expander, term, ways);
    map_put(&expander->ways, key_pointer(term), ways);
  }
  return ways;
}

typedef struct Assignment {
  Bdd *bdd;
  uint32_t family;
  Node value;
} Assignment;

static Node assign(void *context, Test test) {
  const Assignment *assignment = context;
  return test.family == assignment->family ? assignment->value : bdd_test(assignment->bdd, test);
}

static Node hide_made_up_bits(Guards *guards, Node guard) {
  Bdd *bdd = &guards->bdd;
  Tests tests = {0};
  bdd_list_tests(bdd, guard, &tests);
  VECTOR_EACH (test, &tests) {
    const Formula *proposition = guards->propositions.items[test->family];
    if (proposition->kind != FORMULA_ATOM || !proposition->variable->auxiliary)
      continue;
    Node if_set =
        bdd_substitute(bdd, guard, bdd, assign, &(Assignment){bdd, test->family, NODE_TRUE});
    guard = bdd_or(
        bdd, if_set,
        bdd_substitute(bdd, guard, bdd, assign, &(Assignment){bdd, test->family, NODE_FALSE}));
  }
  VECTOR_FREE(&tests);
  return guard;
}

Ways expander_ways(Expander *expander, Node set) {
  Ways ways = {0}, visible = {0};
  VECTOR_PUSH(&ways, (Way){NODE_TRUE, NODE_TRUE, NODE_TRUE});
  for (; !node_is_constant(set); set = bdd_branch(&expander->sets, set).high)
    meet_also(
        expander, &ways,
        ways_of(expander, expander->members.items[bdd_branch(&expander->sets, set).test.family]));
  VECTOR_EACH (way, &ways)
    add_way(expander, &visible,
            (Way){hide_made_up_bits(expander->guards, way->guard), way->promised, way->postponed});
  VECTOR_FREE(&ways);
  return visible;
}
