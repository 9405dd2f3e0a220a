// Parts that share nothing are apart. So are parts that yield: from each state that can hold, a
// part can hold while the shared signals keep agreed values and no shared event occurs, with none
// of its own events in the first step and finitely many in all. By that first step it can wait for
// as long as it must, so the parts can take turns with their events, and their runs make a run of
// all.
#include "monitor/untimed/apart.h"

#include "monitor/untimed/scout.h"
#include "solve/split.h"

// So few cost little together.
enum { FEW_CONJUNCTS = 8 };
// Of one part. A larger one is not examined.
enum { MOST_STATES = 1 << 8, MOST_CASES = 1 << 13 };

// Whether each state of the part that has a run is known to have one that meets the demand.
static bool can_always_meet(Referee *referee, const Formula *part, const Formula *demand,
                            const Budget *budget) {
  const Formula *lowered = lower_untimed(referee->lowering, part, budget);
  if (!lowered)
    return false;
  Residues residues = {referee->logic, {.budget = budget}};
  Reach reach = {budget, MOST_STATES, MOST_CASES, SIZE_MAX, SIZE_MAX};
  Nodes states = {0};
  bool can = scout_states(referee, &residues, residue_of(&residues, lowered), reach, &states);
  for (size_t i = 0; can && i < states.count; i++) {
    const Formula *both[] = {residue_formula(&residues, states.items[i]), demand};
    can = !budget_is_spent(budget) && (referee_ask(referee, both, 2) == ANSWER_SATISFIABLE ||
                                       referee_ask(referee, both, 1) == ANSWER_UNSATISFIABLE);
  }
  residues_free(&residues);
  VECTOR_FREE(&states);
  return can;
}

static const Formula *at_extreme(Logic *logic, const Variable *variable, bool is_high) {
  if (variable->kind == VARIABLE_ENUM || variable->kind == VARIABLE_INTEGER)
    return formula_compare(logic, &(Comparison){&(Summand){1, variable}, 1, RELATION_EQUAL,
                                                is_high ? variable->high : variable->low});
  const Formula *atom = formula_atom(logic, variable);
  return is_high && variable->kind == VARIABLE_BOOLEAN ? atom : formula_not(logic, atom);
}

// The agreed values are all the highest, or all the lowest.
static const Formula *yielding(Logic *logic, const Variables *variables, const Map *shared,
                               bool is_high) {
  Formulas agreed = {0}, absent = {0};
  VECTOR_EACH (variable, variables) {
    if (map_has(shared, key_pointer(*variable)))
      VECTOR_PUSH(&agreed, at_extreme(logic, *variable, is_high));
    else if ((*variable)->kind == VARIABLE_EVENT)
      VECTOR_PUSH(&absent, at_extreme(logic, *variable, false));
  }
  const Formula *quiet = formula_all(logic, absent.items, absent.count);
  const Formula *demands[] = {
      formula_always(logic, formula_all(logic, agreed.items, agreed.count), NULL), quiet,
      formula_eventually(logic, formula_always(logic, quiet, NULL), NULL)};
  VECTOR_FREE(&agreed);
  VECTOR_FREE(&absent);
  return formula_all(logic, demands, COUNT_OF(demands));
}

static Map shared_by(Supports *supports, const Formulas *parts) {
  Map seen = {0}, shared = {0};
  VECTOR_EACH (part, parts) {
    const Variables *variables = supports_of(supports, *part);
    VECTOR_EACH (variable, variables)
      if (!map_add(&seen, key_pointer(*variable)))
        map_add(&shared, key_pointer(*variable));
  }
  map_free(&seen);
  return shared;
}

static bool all_yield(Referee *referee, Supports *supports, const Formulas *parts) {
  Map shared = shared_by(supports, parts);
  Turn turn = referee_begin_turn(referee);
  bool yield = false;
  for (int is_high = 0; is_high < 2 && !yield; is_high++) {
    yield = true;
    for (size_t i = 0; yield && i < parts->count; i++) {
      const Variables *variables = supports_of(supports, parts->items[i]);
      yield = can_always_meet(referee, parts->items[i],
                              yielding(referee->logic, variables, &shared, is_high), &turn.budget);
    }
  }
  referee_end_turn(referee, &turn);
  map_free(&shared);
  return yield;
}

// The conjunctions of those that are tied by variables which few others mention.
static Formulas clusters_of(Logic *logic, Supports *supports, const Formulas *conjuncts) {
  Split split = split_loosely(supports, conjuncts->items, conjuncts->count, SPLIT_USUAL_TIE);
  Formulas clusters = {0};
  VECTOR_EACH (positions, &split) {
    Formulas members = formulas_at(conjuncts, positions);
    VECTOR_PUSH(&clusters, formula_all(logic, members.items, members.count));
    VECTOR_FREE(&members);
  }
  split_free(&split);
  return clusters;
}

// False, with nothing added, if no way to part them is found.
static bool add_yielding(Referee *referee, Supports *supports, const Formulas *conjuncts,
                         Formulas *parts) {
  Formulas clusters = {0};
  bool found = all_yield(referee, supports, conjuncts);
  if (!found) {
    clusters = clusters_of(referee->logic, supports, conjuncts);
    found = clusters.count > 1 && clusters.count < conjuncts->count &&
            all_yield(referee, supports, &clusters);
  }
  if (found)
    VECTOR_EACH (part, clusters.count ? &clusters : conjuncts)
      VECTOR_PUSH(parts, *part);
  VECTOR_FREE(&clusters);
  return found;
}

Formulas apart_split(Referee *referee, Supports *supports, const Formulas *conjuncts) {
  Split groups = split_formulas(supports, conjuncts->items, conjuncts->count);
  Formulas parts = {0};
  VECTOR_EACH (group, &groups) {
    Formulas members = formulas_at(conjuncts, group);
    if (members.count <= FEW_CONJUNCTS || !add_yielding(referee, supports, &members, &parts))
      VECTOR_PUSH(&parts, formula_all(referee->logic, members.items, members.count));
    VECTOR_FREE(&members);
  }
  split_free(&groups);
  return parts;
}
