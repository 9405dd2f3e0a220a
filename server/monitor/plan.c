#include "monitor/plan.h"

#include "base/map.h"
#include "monitor/connective.h"
#include "solve/split.h"

typedef struct Splitter {
  Logic *logic;
  Map seen;
  Formulas *conjuncts;
} Splitter;

// Splits `formula`, or its negation, or `always` of either.
static void split(Splitter *splitter, const Formula *formula, bool negated, bool always) {
  if (!map_add(&splitter->seen, key_pair(formula->id, negated * 2U + always)))
    return;
  if (formula->kind == FORMULA_NOT) {
    split(splitter, formula->operands[0], !negated, always);
  } else if (negated && formula->kind == FORMULA_EVENTUALLY && !formula->window) {
    split(splitter, formula->operands[0], true, true);
  } else if (formula->kind == (negated ? FORMULA_OR : FORMULA_AND) &&
             !formula_is_one_step(formula)) {
    for (size_t i = 0; i < formula->operand_count; i++)
      split(splitter, formula->operands[i], negated, always);
  } else {
    const Formula *own = negated ? formula_not(splitter->logic, formula) : formula;
    VECTOR_PUSH(splitter->conjuncts, always ? formula_always(splitter->logic, own, NULL) : own);
  }
}

void plan_add_conjuncts(Logic *logic, const Formula *formula, Formulas *conjuncts) {
  Splitter splitter = {logic, .conjuncts = conjuncts};
  split(&splitter, formula, false, false);
  map_free(&splitter.seen);
}

typedef struct Planner {
  Logic *logic;
  Plan plan;
  Map gates; // By formula.
  Supports supports;
} Planner;

#define NO_GATE SIZE_MAX

static size_t add_gate(Planner *planner, Gate gate) {
  VECTOR_PUSH(&planner->plan, gate);
  return planner->plan.count - 1;
}

static size_t join(Planner *planner, GateKind kind, size_t left, size_t right) {
  return left == NO_GATE ? right : add_gate(planner, (Gate){kind, NULL, left, right});
}

static size_t add_part(Planner *planner, const Formula *part) {
  return add_gate(planner, (Gate){GATE_PART, part});
}

static size_t add_independent_parts(Planner *planner, const Formulas *conjuncts) {
  Split groups = split_formulas(&planner->supports, conjuncts->items, conjuncts->count);
  size_t gate = NO_GATE;
  VECTOR_EACH (group, &groups) {
    Formulas members = {0};
    VECTOR_EACH (index, group)
      VECTOR_PUSH(&members, conjuncts->items[*index]);
    gate = join(planner, GATE_AND, gate,
                add_part(planner, formula_all(planner->logic, members.items, members.count)));
    VECTOR_FREE(&members);
  }
  split_free(&groups);
  return gate;
}

static size_t add_formula(Planner *planner, const Formula *formula);

static size_t add_timed(Planner *planner, const Formula *formula) {
  if (!formula_is_connective(formula) ||
      (formula->kind == FORMULA_NOT && !formula_is_connective(formula->operands[0])))
    return add_part(planner, formula);
  size_t gate = add_formula(planner, formula->operands[0]);
  if (formula->kind == FORMULA_NOT)
    return join(planner, GATE_NOT, gate, gate);
  GateKind kind = formula->kind == FORMULA_OR ? GATE_OR : GATE_IFF;
  for (size_t i = 1; i < formula->operand_count; i++)
    gate = join(planner, kind, gate, add_formula(planner, formula->operands[i]));
  return gate;
}

static size_t add_formula(Planner *planner, const Formula *formula) {
  size_t gate = NO_GATE;
  if (map_get_index(&planner->gates, key_pointer(formula), &gate))
    return gate;
  Formulas conjuncts = {0}, untimed = {0};
  plan_add_conjuncts(planner->logic, formula, &conjuncts);
  VECTOR_EACH (conjunct, &conjuncts) {
    if (formula_is_timed(*conjunct))
      gate = join(planner, GATE_AND, gate, add_timed(planner, *conjunct));
    else
      VECTOR_PUSH(&untimed, *conjunct);
  }
  if (untimed.count)
    gate = join(planner, GATE_AND, gate, add_independent_parts(planner, &untimed));
  VECTOR_FREE(&conjuncts);
  VECTOR_FREE(&untimed);
  map_put_index(&planner->gates, key_pointer(formula), gate);
  return gate;
}

Plan plan_of(Logic *logic, const Formula *formula) {
  Planner planner = {logic};
  add_formula(&planner, formula);
  map_free(&planner.gates);
  supports_free(&planner.supports);
  return planner.plan;
}

Outcome gate_combine(GateKind kind, Outcome left, Outcome right) {
  Standing decisive = standing_of(kind == GATE_OR);
  if (kind == GATE_AND || kind == GATE_OR) {
    if (left.standing == decisive && (right.standing != decisive || left.row <= right.row))
      return left;
    if (right.standing == decisive)
      return right;
  }
  if (left.standing == STANDING_PENDING || right.standing == STANDING_PENDING)
    return (Outcome){STANDING_PENDING};
  if (left.standing == STANDING_UNKNOWN || right.standing == STANDING_UNKNOWN)
    return (Outcome){STANDING_UNKNOWN};
  Standing standing = kind == GATE_NOT   ? standing_of(left.standing == STANDING_VIOLATED)
                      : kind == GATE_IFF ? standing_of(left.standing == right.standing)
                                         : left.standing;
  return (Outcome){standing, left.row > right.row ? left.row : right.row};
}
