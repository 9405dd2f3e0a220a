// Terms are linear: a constant, plus summands that lie on the model's stack.
#include "spec/expand/expand.h"
#include "spec/wording.h"
#include "spec/work.h"

#include <inttypes.h>
#include <string.h>

static bool overflow(Model *model, const Scope *scope, const Ast *node) {
  expand_error(model, scope, CODE_LIMIT, node,
               "`%s` overflows: it is too large or too fine to be held exactly in 62 bits",
               expand_excerpt(model, scope, node));
  return false;
}

static Rational unit_seconds(const char *unit) {
  static const struct {
    const char *name;
    Rational seconds;
  } units[] = {{"ns", {1, 1000000000}}, {"us", {1, 1000000}}, {"ms", {1, 1000}},
               {"s", {1, 1}},           {"min", {60, 1}},     {"h", {3600, 1}}};
  for (size_t i = 0; i < COUNT_OF(units); i++)
    if (strcmp(unit, units[i].name) == 0)
      return units[i].seconds;
  return RATIONAL_INVALID;
}

static Rational literal_value(const Ast *node) {
  Rational value = rational_parse_decimal(node->text, strlen(node->text));
  const Ast *unit = ast_child(node, ROLE_UNIT);
  return unit ? rational_multiply(value, unit_seconds(unit->text)) : value;
}

static bool expand_term(Model *model, const Scope *scope, const Ast *node, Rational *constant);

static bool expand_named(Model *model, const Scope *scope, const Ast *ref, Rational *constant) {
  const Entity *entity = model_entity(model, ref);
  switch (entity->symbol.kind) {
  case SYMBOL_CONST:
    *constant = entity->definition->value;
    return true;
  case SYMBOL_MEMBER:
    *constant = rational_integer(entity->index);
    return true;
  case SYMBOL_PARAMETER:
    *constant = rational_integer(scope_find(scope, entity)->value.integer);
    return true;
  default: {
    const Variable *variable = expand_variable(model, scope, ref);
    if (variable)
      VECTOR_PUSH(&model->summands, (Summand){1, variable});
    *constant = RATIONAL_ZERO;
    return variable != NULL;
  }
  }
}

// Multiplies the summands from `first` on.
static bool scale(Model *model, const Scope *scope, const Ast *node, size_t first, int64_t factor) {
  if (!work_spend(model, model->summands.count - first))
    return false;
  for (size_t i = first; i < model->summands.count; i++) {
    int64_t *own = &model->summands.items[i].factor;
    if (__builtin_mul_overflow(*own, factor, own))
      return overflow(model, scope, node);
  }
  return true;
}

static bool take_remainder(Model *model, const Scope *scope, const Ast *node, int64_t dividend,
                           int64_t divisor, Rational *result) {
  if (divisor <= 0) {
    expand_error(model, scope, CODE_TYPE, node->children[1],
                 "`%%` needs a positive number on its right, but has %" PRId64, divisor);
    return false;
  }
  int64_t rest = dividend % divisor;
  *result = rational_integer(rest < 0 ? rest + divisor : rest);
  return true;
}

static bool expand_binary(Model *model, const Scope *scope, const Ast *node, Rational *result) {
  Rational left = RATIONAL_ZERO, right = RATIONAL_ZERO;
  size_t first = model->summands.count;
  if (!expand_term(model, scope, node->children[0], &left))
    return false;
  size_t middle = model->summands.count;
  if (!expand_term(model, scope, node->children[1], &right))
    return false;
  switch (node->kind) {
  case AST_ADD:
    *result = rational_add(left, right);
    return true;
  case AST_MULTIPLY:
    *result = rational_multiply(left, right);
    return scale(model, scope, node, first, middle > first ? right.numerator : left.numerator);
  case AST_MODULO:
    return take_remainder(model, scope, node, left.numerator, right.numerator, result);
  default:
    *result = rational_subtract(left, right);
    return scale(model, scope, node, middle, -1);
  }
}

static bool expand_operator(Model *model, const Scope *scope, const Ast *node, Rational *constant) {
  size_t first = model->summands.count;
  switch (node->kind) {
  case AST_NUMBER:
    *constant = literal_value(node);
    return true;
  case AST_REF:
    return expand_named(model, scope, node, constant);
  case AST_PARENS:
    return expand_term(model, scope, node->children[0], constant);
  case AST_NEGATE:
    if (!expand_term(model, scope, node->children[0], constant))
      return false;
    constant->numerator = -constant->numerator;
    return scale(model, scope, node, first, -1);
  default:
    return expand_binary(model, scope, node, constant);
  }
}

static bool expand_term(Model *model, const Scope *scope, const Ast *node, Rational *constant) {
  if (!work_spend(model, 1) || !expand_operator(model, scope, node, constant))
    return false;
  return (rational_is_valid(*constant) && llabs(constant->numerator) <= INTEGER_LIMIT) ||
         overflow(model, scope, node);
}

bool expand_constant(Model *model, const Scope *scope, const Ast *term, Rational *value) {
  return expand_term(model, scope, term, value);
}

static int by_variable(const void *left, const void *right) {
  uint32_t a = ((const Summand *)left)->variable->id, b = ((const Summand *)right)->variable->id;
  return (a > b) - (a < b);
}

static bool add_size(int64_t *size, const Summand *summand) {
  int64_t low = llabs(summand->variable->low), high = llabs(summand->variable->high), own = 0;
  int64_t extreme = low > high ? low : high;
  return summand->factor != INT64_MIN &&
         !__builtin_mul_overflow(llabs(summand->factor), extreme ? extreme : 1, &own) &&
         !__builtin_add_overflow(*size, own, size) && *size <= INTEGER_LIMIT;
}

// Leaves each variable once, and none with the factor 0. False if a partial sum could overflow.
static bool collect_like_terms(Summand *summands, Comparison *comparison) {
  int64_t size = llabs(comparison->bound);
  for (size_t i = 0; i < comparison->count; i++)
    if (!add_size(&size, &summands[i]))
      return false;
  qsort(summands, comparison->count, sizeof *summands, by_variable);
  size_t kept = 0;
  for (size_t i = 0; i < comparison->count; i++) {
    if (kept && summands[kept - 1].variable == summands[i].variable)
      summands[kept - 1].factor += summands[i].factor;
    else
      summands[kept++] = summands[i];
    kept -= summands[kept - 1].factor == 0;
  }
  comparison->count = kept;
  return true;
}

static Relation relation_of(const Ast *comparison) {
  const char *text = comparison->text;
  switch (text[0]) {
  case '<':
    return text[1] ? RELATION_AT_MOST : RELATION_LESS;
  case '>':
    return text[1] ? RELATION_AT_LEAST : RELATION_GREATER;
  default:
    return text[0] == '!' ? RELATION_NOT_EQUAL : RELATION_EQUAL;
  }
}

static const Formula *compare_terms(Model *model, const Scope *scope, const Ast *node) {
  Logic *logic = model->spec.logic;
  size_t first = model->summands.count;
  Rational difference = RATIONAL_ZERO;
  if (!expand_binary(model, scope, node, &difference))
    return NULL;
  bool is_valid = rational_is_valid(difference);
  if (is_valid && model->summands.count == first)
    return formula_constant(logic, relation_holds(relation_of(node), rational_sign(difference)));
  Summand *summands = is_valid ? model->summands.items + first : NULL;
  Comparison comparison = {summands, model->summands.count - first, relation_of(node),
                           -difference.numerator};
  if (is_valid && collect_like_terms(summands, &comparison))
    return formula_compare(logic, &comparison);
  overflow(model, scope, node);
  return NULL;
}

// A `window` parameter serves if its argument is a bare time. No other parameter can hold one.
static const Formula *compare_duration(Model *model, const Scope *scope, const Ast *node) {
  const Ast *bound = node->children[1];
  Value value;
  if (!expand_window_argument(model, scope, bound, &value))
    return NULL;
  if (value.is_bare)
    return formula_duration(model->spec.logic, relation_of(node), value.window.high);
  expand_error(model, scope, CODE_TYPE, bound,
               "`duration` is compared with one time, but `%s` has two ends",
               expand_excerpt(model, scope, bound));
  return NULL;
}

const Formula *expand_comparison(Model *model, const Scope *scope, const Ast *node) {
  if (node->children[0]->kind == AST_DURATION)
    return compare_duration(model, scope, node);
  size_t first = model->summands.count;
  const Formula *formula = compare_terms(model, scope, node);
  model->summands.count = first;
  return formula;
}

bool expand_index(Model *model, const Scope *scope, const Ast *argument, Domain domain,
                  int64_t *value) {
  Rational constant = RATIONAL_ZERO;
  if (!expand_term(model, scope, argument, &constant))
    return false;
  *value = constant.numerator;
  if (domain.low <= *value && *value <= domain.high)
    return true;
  const char *callee = ast_name(argument->parent), *range = model_domain_text(model, domain);
  if (argument->kind == AST_NUMBER)
    expand_error(model, scope, CODE_TYPE, argument, "`%s` takes a value in %s, not %" PRId64,
                 callee, range, *value);
  else
    expand_error(model, scope, CODE_TYPE, argument,
                 "`%s` takes a value in %s, but `%s` is %" PRId64, callee, range,
                 expand_excerpt(model, scope, argument), *value);
  return false;
}

bool expand_domain(Model *model, const Scope *scope, const Ast *node, Domain *domain) {
  if (node->kind == AST_REF) {
    *domain = model_entity(model, node)->definition->domain;
    return true;
  }
  Rational low = RATIONAL_ZERO, high = RATIONAL_ZERO;
  if (!expand_term(model, scope, node->children[0], &low) ||
      !expand_term(model, scope, node->children[1], &high))
    return false;
  *domain = (Domain){low.numerator, high.numerator};
  return true;
}
