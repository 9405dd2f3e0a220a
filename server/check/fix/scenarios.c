#include "check/fix/scenarios.h"

enum { FEW_SCENARIOS = 16, FEW_USERS = 8, MOST_PINNED = 4 };
// A question about one costs about as much as a trial on so many words and symbols.
enum { TOKENS_PER_QUESTION = 25 };

static bool keeps_every_run(const Variant *variant) {
  Logic *logic = variant->built.spec->logic;
  VECTOR_EACH (item, &variant->changed) {
    const Item *twin = spec_find_item(variant->built.spec, (*item)->name);
    if (twin && item_is_constraint(twin) &&
        oracle_refute(variant->baseline->judge->oracle, item_formula(logic, *item),
                      item_formula(logic, twin)) != ANSWER_UNSATISFIABLE)
      return false;
  }
  return true;
}

static size_t count_users(const Baseline *baseline, const Variable *variable) {
  return lists_get(&baseline->users, key_pointer(variable)).count +
         lists_get(&baseline->scenarios, key_pointer(variable)).count;
}

// Adds the formula's Booleans and events that little else mentions, the least used first.
static void add_rare(const Baseline *baseline, const Formula *formula, Map *seen, Variables *rare) {
  const Variables *variables = supports_of(baseline->judge->groups.supports, formula);
  for (size_t users = 0; users <= FEW_USERS; users++)
    VECTOR_EACH (variable, variables)
      if (variable_is_boolean(*variable) && count_users(baseline, *variable) == users &&
          map_add(seen, key_pointer(*variable)))
        VECTOR_PUSH(rare, *variable);
}

// That each variable has its bit of `values` for ever. NULL if an event would.
static const Formula *pin(Logic *logic, const Variables *variables, unsigned values) {
  const Formula *all = formula_constant(logic, true);
  for (size_t i = 0; i < variables->count; i++) {
    const Formula *atom = formula_atom(logic, variables->items[i]);
    bool value = values >> i & 1;
    if (value && variables->items[i]->kind == VARIABLE_EVENT)
      return NULL;
    all = formula_and(logic, all, value ? atom : formula_not(logic, atom));
  }
  return formula_always(logic, all, NULL);
}

static bool has_pins(Oracle *oracle, const Variables *variables, const Formula *asked) {
  for (unsigned values = 0; values < 1U << variables->count; values++) {
    const Formula *pins = pin(oracle->logic, variables, values);
    if (pins && oracle_refute(oracle, pins, asked) == ANSWER_UNSATISFIABLE)
      return true;
  }
  return false;
}

// Looks for a few variables whose constant values satisfy all that is added and all else that
// mentions them, whatever the others do. Any run of the spec can then be made one of the variant by
// changing these alone. The caller frees `pinned`.
static bool find_pins(const Variant *variant, const Formula *added, Variables *pinned) {
  const Baseline *baseline = variant->baseline;
  const Spec *spec = baseline->judge->spec;
  Variables rare = {0};
  Map seen = {0};
  add_rare(baseline, added, &seen, &rare);
  const Formula *asked = added;
  bool found = false;
  for (size_t i = 0; !found && i < rare.count && i < MOST_PINNED; i++) {
    VECTOR_PUSH(pinned, rare.items[i]);
    Indices users = lists_get(&baseline->users, key_pointer(rare.items[i]));
    VECTOR_EACH (index, &users) {
      const Instance *user = spec->instances.items[*index];
      if (variant_changes(variant, user->item))
        continue;
      asked = formula_and(spec->logic, asked, user->formula);
      add_rare(baseline, user->formula, &seen, &rare);
    }
    found = has_pins(baseline->judge->oracle, pinned, asked);
  }
  map_free(&seen);
  VECTOR_FREE(&rare);
  return found;
}

// Those that what is added can reach, each once. The caller frees the vector.
static Indices within_reach(const Variant *variant) {
  const Baseline *baseline = variant->baseline;
  const Formula *added =
      formula_all(baseline->judge->spec->logic, variant->added.items, variant->added.count);
  Links links = baseline_links(baseline, added);
  size_t count = 0;
  VECTOR_EACH (link, &links)
    count += lists_get(&baseline->scenarios, *link).count;
  Variables pinned = {0};
  if (!count || keeps_every_run(variant)) {
    links.count = 0;
  } else if (count > FEW_SCENARIOS && find_pins(variant, added, &pinned)) {
    links.count = 0;
    VECTOR_EACH (variable, &pinned)
      VECTOR_PUSH(&links, key_pointer(*variable));
  }
  Indices reached = {0};
  VECTOR_EACH (link, &links) {
    Indices linked = lists_get(&baseline->scenarios, *link);
    VECTOR_EACH (index, &linked)
      VECTOR_PUSH(&reached, *index);
  }
  indices_sort_distinct(&reached);
  VECTOR_FREE(&pinned);
  VECTOR_FREE(&links);
  return reached;
}

void scenarios_add_at_risk(const Variant *variant, Indices *at_risk) {
  const Judge *judge = variant->baseline->judge;
  Indices reached = within_reach(variant);
  original_charge(&variant->baseline->original, reached.count * TOKENS_PER_QUESTION);
  VECTOR_EACH (index, &reached) {
    const Instance *scenario = judge->spec->instances.items[*index];
    if (!variant_changes(variant, scenario->item) &&
        (budget_is_spent(&judge->oracle->budget) ||
         variant_ask(variant, scenario->formula, NULL) != ANSWER_SATISFIABLE))
      VECTOR_PUSH(at_risk, *index);
  }
  VECTOR_FREE(&reached);
}
