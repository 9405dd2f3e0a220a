#include "solve/timed/facts.h"

#include "logic/support.h"
#include "solve/lower/ltl.h"

void facts_init(Facts *facts, Logic *logic) {
  *facts = (Facts){.logic = logic, .locators = {logic}, .instant = logic_fresh_atom(logic)};
}

void facts_free(Facts *facts) {
  VECTOR_EACH (fact, &facts->all) {
    VECTOR_FREE(&(*fact)->mentioned);
    VECTOR_FREE(&(*fact)->lemmas);
    free(*fact);
  }
  VECTOR_FREE(&facts->all);
  map_free(&facts->by_meaning);
  map_free(&facts->by_variable);
  map_free(&facts->lemmas);
  locators_free(&facts->locators);
}

const Formula *fact_atom(Facts *facts, const Locator *from, const Locator *to, Bound bound) {
  if (bound_admits_zero(bound) ? !to || to == from : !from)
    return formula_constant(facts->logic, bound_admits_zero(bound));
  MapKey key = fingerprint_word(key_pair((uintptr_t)from, (uintptr_t)to), bound.strict);
  key = fingerprint_join(
      key, key_pair((uint64_t)bound.value.numerator, (uint64_t)bound.value.denominator));
  Fact *fact = map_get(&facts->by_meaning, key);
  if (!fact) {
    fact = NEW(Fact);
    *fact = (Fact){from, to, bound, logic_fresh_atom(facts->logic)};
    VECTOR_PUSH(&facts->all, fact);
    map_put(&facts->by_meaning, key, fact);
    map_put(&facts->by_variable, key_pointer(fact->atom->variable), fact);
  }
  return fact->atom;
}

static Fact *fact_of(const Facts *facts, const Formula *atom) {
  return atom->kind == FORMULA_ATOM ? map_get(&facts->by_variable, key_pointer(atom->variable))
                                    : NULL;
}

bool facts_learn(Facts *facts, const Formula *first, const Formula *second, const Formula *guard,
                 const Formula *conclusion, bool next) {
  Logic *logic = facts->logic;
  const Formula *premise = formula_all(logic, (const Formula *[]){first, second, guard}, 3);
  const Formula *formula = ltl_always(
      logic, formula_implies(logic, premise, next ? ltl_next(logic, conclusion) : conclusion));
  Fact *premises[] = {fact_of(facts, first), fact_of(facts, second)};
  if (formula->kind == FORMULA_TRUE || !map_add(&facts->lemmas, key_pointer(formula)))
    return false;
  for (int i = 0; i < 2; i++)
    if (premises[i])
      VECTOR_PUSH(&premises[i]->lemmas,
                  (Lemma){formula, premises[1 - i], fact_of(facts, conclusion)});
  return true;
}

static void add_rule(Logic *logic, Formulas *rules, const Formula *condition,
                     const Formula *consequence) {
  VECTOR_PUSH(rules, formula_implies(logic, condition, consequence));
}

static const Formula *at_next(Facts *facts, const Locator *from, const Locator *to, Bound bound) {
  return ltl_next(facts->logic, fact_atom(facts, from, to, bound));
}

// A deadline stands until it is met.
static void deadline_rules(Facts *facts, const Fact *fact, Formulas *rules) {
  const Locator *to = fact->to;
  VECTOR_PUSH(rules, to->arrives);
  for (size_t i = 0; i < to->handover_count; i++)
    add_rule(facts->logic, rules, to->handovers[i].guard,
             at_next(facts, NULL, to->handovers[i].next, fact->bound));
  if (rational_sign(fact->bound.value) == 0)
    VECTOR_PUSH(rules, formula_or(facts->logic, to->found, facts->instant));
}

// A least delay stands while no time passes.
static void delay_rules(Facts *facts, const Fact *fact, Formulas *rules) {
  Logic *logic = facts->logic;
  const Locator *from = fact->from;
  VECTOR_PUSH(rules, formula_not(logic, from->found));
  for (size_t i = 0; i < from->handover_count; i++)
    add_rule(logic, rules, formula_and(logic, facts->instant, from->handovers[i].guard),
             at_next(facts, from->handovers[i].next, NULL, fact->bound));
}

// The distance between two moments stands until one of them comes.
static void distance_rules(Facts *facts, const Fact *fact, Formulas *rules) {
  Logic *logic = facts->logic;
  const Locator *from = fact->from, *to = fact->to;
  add_rule(logic, rules, from->found, fact_atom(facts, NULL, to, fact->bound));
  add_rule(logic, rules, to->found, fact_atom(facts, from, NULL, fact->bound));
  for (size_t i = 0; i < from->handover_count; i++)
    for (size_t j = 0; j < to->handover_count; j++)
      add_rule(logic, rules, formula_and(logic, from->handovers[i].guard, to->handovers[j].guard),
               at_next(facts, from->handovers[i].next, to->handovers[j].next, fact->bound));
  add_rule(logic, rules, to->lost, formula_not(logic, from->arrives));
}

static void facts_in(const Facts *facts, const Formula *const *formulas, size_t count,
                     FactList *found) {
  Variables support = formula_support(formulas, count);
  VECTOR_EACH (variable, &support) {
    Fact *fact = map_get(&facts->by_variable, key_pointer(*variable));
    if (fact)
      VECTOR_PUSH(found, fact);
  }
  VECTOR_FREE(&support);
}

static void write_axiom(Facts *facts, Fact *fact) {
  Logic *logic = facts->logic;
  Formulas rules = {0};
  (!fact->from ? deadline_rules : !fact->to ? delay_rules : distance_rules)(facts, fact, &rules);
  fact->axiom = ltl_always(
      logic, formula_implies(logic, fact->atom, formula_all(logic, rules.items, rules.count)));
  facts_in(facts, &fact->axiom, 1, &fact->mentioned);
  VECTOR_FREE(&rules);
}

typedef struct Closure {
  Facts *facts;
  Formulas *theory;
  FactList reached;
  size_t explained;
  Map seen;
} Closure;

static void reach(Closure *closure, Fact *fact) {
  if (fact && map_add(&closure->seen, key_pointer(fact)))
    VECTOR_PUSH(&closure->reached, fact);
}

static void add_axioms(Closure *closure) {
  while (closure->explained < closure->reached.count) {
    Fact *fact = closure->reached.items[closure->explained++];
    if (!fact->axiom)
      write_axiom(closure->facts, fact);
    VECTOR_PUSH(closure->theory, fact->axiom);
    VECTOR_EACH (mentioned, &fact->mentioned)
      reach(closure, *mentioned);
  }
}

static void add_lemmas(Closure *closure, const Fact *fact) {
  VECTOR_EACH (lemma, &fact->lemmas) {
    bool applies = !lemma->partner || map_has(&closure->seen, key_pointer(lemma->partner));
    if (applies && map_add(&closure->seen, key_pointer(lemma->formula))) {
      VECTOR_PUSH(closure->theory, lemma->formula);
      reach(closure, lemma->conclusion);
    }
  }
}

void facts_collect(Facts *facts, const Formulas *formulas, Formulas *theory, FactList *asked) {
  Closure closure = {facts, theory};
  facts_in(facts, formulas->items, formulas->count, &closure.reached);
  VECTOR_EACH (fact, &closure.reached)
    map_add(&closure.seen, key_pointer(*fact));
  add_axioms(&closure);
  VECTOR_EACH (fact, &closure.reached)
    VECTOR_PUSH(asked, *fact);
  for (size_t i = 0; i < closure.reached.count; i++) {
    add_lemmas(&closure, closure.reached.items[i]);
    add_axioms(&closure);
  }
  VECTOR_FREE(&closure.reached);
  map_free(&closure.seen);
}
