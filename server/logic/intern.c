#include "logic/intern.h"

static Fingerprint add_rational(Fingerprint seed, Rational value) {
  return fingerprint_word(fingerprint_word(seed, (uint64_t)value.numerator),
                          (uint64_t)value.denominator);
}

static Fingerprint add_window(Fingerprint seed, const Window *window) {
  if (!window)
    return fingerprint_word(seed, 0);
  seed = add_rational(fingerprint_word(seed, window->end + 1U), window->low);
  return window->end == WINDOW_ENDLESS ? seed : add_rational(seed, window->high);
}

static Fingerprint add_comparison(Fingerprint seed, const Comparison *comparison) {
  for (size_t i = 0; i < comparison->count; i++) {
    seed = fingerprint_word(seed, (uint64_t)comparison->summands[i].factor);
    seed = fingerprint_join(seed, comparison->summands[i].variable->fingerprint);
  }
  return fingerprint_word(fingerprint_word(seed, comparison->relation),
                          (uint64_t)comparison->bound);
}

static Fingerprint add_searches(Fingerprint seed, const Search *searches, size_t count) {
  seed = fingerprint_word(seed, count);
  for (size_t i = 0; i < count; i++)
    seed = add_window(fingerprint_word(seed, searches[i].strong * 2U + searches[i].steps_past),
                      searches[i].window);
  return seed;
}

static Fingerprint fingerprint_of_nodes(const Chart *chart) {
  Fingerprint seed = fingerprint_word((Fingerprint){0}, chart->node_count);
  for (const ChartNode *node = chart->nodes; node < chart->nodes + chart->node_count; node++) {
    seed = fingerprint_word(fingerprint_string(seed, node->name), (uint64_t)node->group);
    seed = fingerprint_word(seed, node->kind * 2U + node->awaits_event);
  }
  return seed;
}

static Fingerprint add_chart(Fingerprint seed, const Chart *chart) {
  seed = fingerprint_word(seed, (uint64_t)chart->initial * 2 + chart->everytime);
  seed = fingerprint_word(fingerprint_join(seed, fingerprint_of_nodes(chart)), chart->group_count);
  for (size_t i = 0; i < chart->group_count; i++)
    seed = fingerprint_word(fingerprint_string(seed, chart->groups[i].name),
                            (uint64_t)chart->groups[i].parent);
  for (size_t i = 0; i < chart->exit_count; i++) {
    const ChartExit *exit = &chart->exits[i];
    seed = fingerprint_word(fingerprint_word(seed, (uint64_t)exit->node), (uint64_t)exit->group);
    seed = fingerprint_word(seed, (uint64_t)exit->target);
  }
  return seed;
}

static Fingerprint fingerprint_of(const Formula *draft) {
  Fingerprint seed = fingerprint_word((Fingerprint){0}, draft->operand_count << 8 | draft->kind);
  for (size_t i = 0; i < draft->operand_count; i++)
    seed = fingerprint_join(seed, draft->operands[i]->fingerprint);
  switch (draft->kind) {
  case FORMULA_ATOM:
    return fingerprint_join(seed, draft->variable->fingerprint);
  case FORMULA_COMPARE:
    return add_comparison(seed, draft->comparison);
  case FORMULA_EVENTUALLY:
  case FORMULA_DURING:
    return add_window(seed, draft->window);
  case FORMULA_DURATION:
    return add_rational(fingerprint_word(seed, draft->duration->relation), draft->duration->time);
  case FORMULA_INTERVAL:
    seed = fingerprint_word(seed, draft->interval->end * 2U + draft->interval->nonempty);
    seed = add_searches(seed, draft->interval->left, draft->interval->left_count);
    return add_searches(seed, draft->interval->right, draft->interval->right_count);
  case FORMULA_CHART:
    return add_chart(seed, draft->chart);
  default:
    return seed;
  }
}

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
  draft.fingerprint = fingerprint_of(&draft);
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
