// The tightest time bound that works. A bound is moved in steps that divide every time involved,
// and a finding that one distance cures, a greater one cures too, so the least is found by
// bisection.
#include "check/fix/fixer.h"
#include "check/fix/trial.h"
#include "check/wording.h"
#include "spec/names.h"

#include <string.h>

enum { MOST_BOUNDS = 8, MOST_NODES = 400 };

typedef struct Times {
  Rational divisor, sum;
  Map seen;
} Times;

typedef struct Bound {
  Fixer *fixer;
  const Ast *number;
  Rational value, unit, step; // In seconds, or in the spec's own unit.
} Bound;

static void add_time(Times *times, Rational time) {
  if (rational_sign(time) <= 0)
    return;
  times->divisor = rational_sign(times->divisor) ? rational_gcd(times->divisor, time) : time;
  times->sum = rational_add(times->sum, time);
}

static void add_window(Times *times, const Window *window) {
  if (window)
    add_time(times, window->low);
  if (window && window->end != WINDOW_ENDLESS)
    add_time(times, window->high);
}

static void add_times(Times *times, const Formula *formula) {
  if (!formula_is_timed(formula) || !map_add(&times->seen, key_pointer(formula)))
    return;
  if (formula->kind == FORMULA_DURATION)
    add_time(times, formula->duration->time);
  if (formula->kind == FORMULA_EVENTUALLY || formula->kind == FORMULA_DURING)
    add_window(times, formula->window);
  const Interval *interval = formula->kind == FORMULA_INTERVAL ? formula->interval : NULL;
  for (size_t i = 0; interval && i < interval->left_count; i++)
    add_window(times, interval->left[i].window);
  for (size_t i = 0; interval && i < interval->right_count; i++)
    add_window(times, interval->right[i].window);
  for (size_t i = 0; i < formula->operand_count; i++)
    add_times(times, formula->operands[i]);
}

static const char *unit_name(const Ast *number) {
  const Ast *unit = ast_child(number, ROLE_UNIT);
  return unit ? unit->text : "";
}

static Rational unit_size(const char *name) {
  static const struct {
    const char *name;
    Rational seconds;
  } units[] = {{"ns", {1, 1000000000}},
               {"us", {1, 1000000}},
               {"ms", {1, 1000}},
               {"min", {60, 1}},
               {"h", {3600, 1}}};
  for (size_t i = 0; i < COUNT_OF(units); i++)
    if (strcmp(units[i].name, name) == 0)
      return units[i].seconds;
  return rational_integer(1);
}

// In the unit that was written, if that is exact. NULL if the time cannot be written.
static const char *moved_text(const Bound *bound, int64_t steps) {
  Rational time =
      rational_add(bound->value, rational_multiply(bound->step, rational_integer(steps)));
  if (!rational_is_valid(time) || rational_sign(time) < 0)
    return NULL;
  const char *unit = unit_name(bound->number);
  Text text = {0};
  rational_write_decimal(&text, rational_divide(time, bound->unit));
  if (strchr(text_string(&text), '/') || (!*unit && bound->fixer->judge->spec->has_units)) {
    text_truncate(&text, 0);
    rational_write_decimal(&text, time);
    unit = "s";
  }
  const char *result =
      arena_format(bound->fixer->proposals.arena, "%s%s", text_string(&text), unit);
  text_free(&text);
  return result;
}

// Going too far, as past the other end of a window, counts as far enough.
static bool is_far_enough(const Bound *bound, int64_t steps) {
  const char *text = moved_text(bound, steps);
  return !text || trial_cures(bound->fixer, &(Edit){bound->number->span, text}, 1) != CURE_NONE;
}

static void search(const Bound *bound, const Item *item, int64_t farthest) {
  int64_t near = 0, far = farthest;
  if (!far || !is_far_enough(bound, far))
    return;
  while (llabs(far - near) > 1 && !budget_is_spent(&bound->fixer->budget)) {
    int64_t middle = near + (far - near) / 2;
    *(is_far_enough(bound, middle) ? &far : &near) = middle;
  }
  const char *text = moved_text(bound, far);
  if (!text)
    return;
  Proposals *edits = &bound->fixer->proposals;
  propose_edit(edits, bound->number->span, text);
  fixer_offer(bound->fixer, COST_WORD, item, "%s to %s",
              wording_text(edits->arena, edits->file, bound->number->span), text)
      ->is_bound = true;
}

static void search_both_ways(Fixer *fixer, const Item *item, const Ast *number,
                             const Times *times) {
  Bound bound = {fixer, number, .unit = unit_size(unit_name(number))};
  bound.value =
      rational_multiply(rational_parse_decimal(number->text, strlen(number->text)), bound.unit);
  // A bare 0 has no unit to take steps of.
  bound.step =
      rational_sign(bound.value) ? rational_gcd(times->divisor, bound.unit) : times->divisor;
  Rational up = rational_divide(rational_add(times->sum, times->sum), bound.step);
  Rational down = rational_divide(bound.value, bound.step);
  if (!rational_is_valid(up) || !rational_is_valid(down))
    return;
  search(&bound, item, rational_floor(up));
  search(&bound, item, -rational_floor(down));
}

typedef VECTOR(const Ast *) Numbers;

static bool is_window_argument(const Spec *spec, const Ast *argument) {
  const Ast *ref = argument->parent;
  Symbol callee = spec_resolve(spec, ref);
  for (size_t i = 1; callee.kind == SYMBOL_LET && i < ref->child_count; i++)
    if (ref->children[i] == argument)
      return ast_child(callee.declaration->children[i], ROLE_DOMAIN)->kind == AST_WINDOW_TYPE;
  return false;
}

// Looks through the constants and `let`s of the root file, each once.
static void find_numbers(const Spec *spec, const Ast *node, bool is_time, Map *seen,
                         Numbers *numbers) {
  if (!map_add(seen, key_pointer(node)) || seen->count > MOST_NODES)
    return;
  is_time |= node->role == ROLE_WINDOW ||
             (node->role == ROLE_ARGUMENT && is_window_argument(spec, node)) ||
             (node->kind == AST_COMPARE && node->children[0]->kind == AST_DURATION);
  if (node->kind == AST_NUMBER && is_time && numbers->count < MOST_BOUNDS)
    VECTOR_PUSH(numbers, node);
  Symbol symbol = node->kind == AST_REF ? spec_resolve(spec, node) : (Symbol){0};
  if ((symbol.kind == SYMBOL_LET || (symbol.kind == SYMBOL_CONST && is_time)) &&
      symbol.file == spec->snapshot->root)
    find_numbers(spec, ast_child(symbol.declaration, ROLE_BODY), is_time, seen, numbers);
  // Moving one factor of a product would not move the time in even steps.
  for (size_t i = 0; node->kind != AST_MULTIPLY && i < node->child_count; i++)
    find_numbers(spec, node->children[i], is_time, seen, numbers);
}

void bounds_offer(Fixer *fixer, const Item *item, const Instances *involved) {
  Times times = {RATIONAL_ZERO, RATIONAL_ZERO};
  VECTOR_EACH (instance, involved)
    add_times(&times, (*instance)->formula);
  Numbers numbers = {0};
  Map seen = {0};
  if (rational_sign(times.divisor) > 0)
    find_numbers(fixer->judge->spec, ast_child(item->ast, ROLE_BODY), false, &seen, &numbers);
  VECTOR_EACH (number, &numbers)
    search_both_ways(fixer, item, *number, &times);
  VECTOR_FREE(&numbers);
  map_free(&seen);
  map_free(&times.seen);
}
