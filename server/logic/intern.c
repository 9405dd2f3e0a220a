#include "logic/intern.h"

#include "logic/fingerprint.h"

static const Window *copy_window(Arena *arena, const Window *window) {
  return window ? arena_copy(arena, window, 1, sizeof *window) : NULL;
}

static const Search *copy_searches(Arena *arena, const Search *searches, size_t count,
                                   const Formula *const *targets) {
  Search *copy = arena_copy(arena, searches, count, sizeof *searches);
  for (size_t i = 0; i < count; i++) {
    copy[i].target = targets[i];
    copy[i].window = copy_window(arena, searches[i].window);
  }
  return copy;
}

// In the copies, the operands take the place of the formulas that the draft's data names.
static const Interval *copy_interval(Arena *arena, const Interval *interval,
                                     const Formula *const *operands) {
  Interval *copy = arena_copy(arena, interval, 1, sizeof *interval);
  copy->left = copy_searches(arena, interval->left, interval->left_count, operands);
  copy->right =
      copy_searches(arena, interval->right, interval->right_count, operands + interval->left_count);
  copy->body = operands[interval->left_count + interval->right_count];
  return copy;
}

// The checks make hundreds of charts that differ in one label, and these share their nodes.
static const Chart *copy_chart(Logic *logic, const Chart *chart, const Formula *const *operands) {
  Arena *arena = logic_arena(logic);
  ChartGroup *groups = arena_copy(arena, chart->groups, chart->group_count, sizeof *groups);
  ChartExit *exits = arena_copy(arena, chart->exits, chart->exit_count, sizeof *exits);
  for (size_t i = 0; i < chart->exit_count; i++)
    exits[i].label = *operands++;
  for (size_t i = 0; i < chart->group_count; i++) {
    groups[i].name = arena_string(arena, groups[i].name);
    groups[i].constraint = *operands++;
  }
  Chart *copy = arena_copy(arena, chart, 1, sizeof *chart);
  copy->nodes =
      logic_keep_nodes(logic, chart->nodes, chart->node_count, fingerprint_of_nodes(chart));
  copy->groups = groups;
  copy->exits = exits;
  copy->named_event = *operands;
  return copy;
}

static void take_ownership(Logic *logic, Formula *formula) {
  Arena *arena = logic_arena(logic);
  formula->operands =
      arena_copy(arena, formula->operands, formula->operand_count, sizeof *formula->operands);
  switch (formula->kind) {
  case FORMULA_COMPARE: {
    Comparison *copy = arena_copy(arena, formula->comparison, 1, sizeof *copy);
    copy->summands = arena_copy(arena, copy->summands, copy->count, sizeof *copy->summands);
    formula->comparison = copy;
    break;
  }
  case FORMULA_EVENTUALLY:
  case FORMULA_DURING:
    formula->window = copy_window(arena, formula->window);
    break;
  case FORMULA_DURATION:
    formula->duration = arena_copy(arena, formula->duration, 1, sizeof *formula->duration);
    break;
  case FORMULA_INTERVAL:
    formula->interval = copy_interval(arena, formula->interval, formula->operands);
    break;
  case FORMULA_CHART:
    formula->chart = copy_chart(logic, formula->chart, formula->operands);
    break;
  default:
    break;
  }
}

static bool any_window(const Search *searches, size_t count) {
  for (size_t i = 0; i < count; i++)
    if (searches[i].window)
      return true;
  return false;
}

static unsigned own_features(const Formula *formula) {
  switch (formula->kind) {
  case FORMULA_ATOM:
    return formula->variable->kind == VARIABLE_EVENT ? HAS_EVENT : 0;
  case FORMULA_EVENTUALLY:
    return HAS_TEMPORAL | (formula->window ? HAS_TIME : 0);
  case FORMULA_INTERVAL: {
    const Interval *interval = formula->interval;
    bool timed = any_window(interval->left, interval->left_count) ||
                 any_window(interval->right, interval->right_count);
    return HAS_TEMPORAL | HAS_INTERVAL | (timed ? HAS_TIME : 0);
  }
  case FORMULA_DURING:
  case FORMULA_DURATION:
    return HAS_TEMPORAL | HAS_TIME;
  case FORMULA_CHART:
    return HAS_TEMPORAL | HAS_CHART;
  case FORMULA_NEXT:
    return HAS_TEMPORAL | HAS_NEXT;
  case FORMULA_UNTIL:
  case FORMULA_WEAK_UNTIL:
    return HAS_TEMPORAL;
  default:
    return 0;
  }
}

static Folded fold_without_events(const Formula *formula) {
  size_t seen[FOLDED_OPEN + 1] = {0};
  for (size_t i = 0; i < formula->operand_count; i++)
    seen[formula->operands[i]->without_events]++;
  switch (formula->kind) {
  case FORMULA_FALSE:
    return FOLDED_FALSE;
  case FORMULA_TRUE:
    return FOLDED_TRUE;
  case FORMULA_ATOM:
    return formula->variable->kind == VARIABLE_EVENT ? FOLDED_FALSE : FOLDED_OPEN;
  case FORMULA_NOT:
    return seen[FOLDED_OPEN] ? FOLDED_OPEN : seen[FOLDED_TRUE] ? FOLDED_FALSE : FOLDED_TRUE;
  case FORMULA_AND:
    return seen[FOLDED_FALSE] ? FOLDED_FALSE : seen[FOLDED_OPEN] ? FOLDED_OPEN : FOLDED_TRUE;
  case FORMULA_OR:
    return seen[FOLDED_TRUE] ? FOLDED_TRUE : seen[FOLDED_OPEN] ? FOLDED_OPEN : FOLDED_FALSE;
  case FORMULA_IFF:
    return seen[FOLDED_OPEN] ? FOLDED_OPEN : seen[FOLDED_TRUE] == 1 ? FOLDED_FALSE : FOLDED_TRUE;
  default:
    return FOLDED_OPEN;
  }
}

const Formula *formula_intern(Logic *logic, Formula draft) {
  draft.fingerprint = fingerprint_of_formula(&draft);
  const Formula *known = logic_find_formula(logic, draft.fingerprint);
  if (known)
    return known;

  Formula *formula = arena_copy(logic_arena(logic), &draft, 1, sizeof draft);
  take_ownership(logic, formula);
  formula->features = (uint8_t)own_features(formula);
  formula->without_events = (uint8_t)fold_without_events(formula);
  formula->depth = 1;
  for (size_t i = 0; i < formula->operand_count; i++) {
    formula->features |= formula->operands[i]->features;
    if (formula->operands[i]->depth >= formula->depth)
      formula->depth = formula->operands[i]->depth + 1;
  }
  logic_add_formula(logic, formula);
  return formula;
}

const Formula *formula_intern_thread(Logic *logic, const Formula *whole, int node) {
  Fingerprint fingerprint =
      fingerprint_word(fingerprint_string(whole->fingerprint, "thread"), (uint64_t)node);
  const Formula *known = logic_find_formula(logic, fingerprint);
  if (known)
    return known;
  Formula *formula = arena_copy(logic_arena(logic), whole, 1, sizeof *whole);
  Chart *chart = arena_copy(logic_arena(logic), whole->chart, 1, sizeof *chart);
  chart->everytime = false;
  chart->initial = node;
  formula->chart = chart;
  formula->fingerprint = fingerprint;
  logic_add_formula(logic, formula);
  return formula;
}
