#include "spec/expand/expand.h"
#include "spec/finding.h"
#include "spec/remedy/remedy.h"
#include "spec/typing/typing.h"
#include "spec/wording.h"

#include <string.h>

static const Type unknown = {0};

const char *typing_text(Model *model, Type type) {
  static const char *const texts[] = {
      [SORT_UNKNOWN] = "a value",    [SORT_FORMULA] = "a formula",
      [SORT_INTEGER] = "an integer", [SORT_DECIMAL] = "a time without a unit",
      [SORT_TIME] = "a time",        [SORT_WINDOW] = "a window",
  };
  return type.sort == SORT_MEMBER
             ? arena_format(&model->arena, "a member of `%s`", type.enumeration->name)
             : texts[type.sort];
}

Finding *typing_mismatch(Model *model, const Ast *node, Type found, const char *needed) {
  const Entity *entity = node->kind == AST_REF ? model_entity(model, node) : NULL;
  const char *what = typing_text(model, found);
  if (entity && entity->symbol.kind == SYMBOL_SIGNAL)
    what = found.sort == SORT_FORMULA ? "a Boolean signal"
                                      : arena_format(&model->arena, "a signal that holds %s", what);
  else if (entity && entity->symbol.kind == SYMBOL_EVENT)
    what = "an event";
  return model_report(model, CODE_TYPE, node, "`%s` is %s, but %s is needed here.",
                      model_excerpt(model, node), what, needed);
}

static bool is_number(Type type) {
  return type.sort == SORT_INTEGER || type.sort == SORT_DECIMAL || type.sort == SORT_TIME;
}

static bool is_zero(Model *model, const Ast *node, Type type) {
  Rational value = RATIONAL_ZERO;
  return type_is_closed(type) && expand_constant(model, NULL, node, &value) && !value.numerator;
}

static Type check_literal(Model *model, const Ast *node) {
  const Ast *unit = ast_child(node, ROLE_UNIT);
  Rational value = RATIONAL_ZERO;
  if (!expand_constant(model, NULL, node, &value))
    return unknown;
  if (unit && !model->first_unit)
    model->first_unit = unit;
  return (Type){unit ? SORT_TIME : strchr(node->text, '.') ? SORT_DECIMAL : SORT_INTEGER};
}

static Type check_number(Model *model, const Ast *node) {
  Type type = typing_term(model, node, (Type){SORT_INTEGER});
  if (type.sort == SORT_UNKNOWN || is_number(type))
    return type;
  typing_mismatch(model, node, type, "a number");
  return unknown;
}

// The type of the sum of two numbers, which can then be compared too.
static Type join(Model *model, const Ast *node, Type left, Type right) {
  Type sum = {left.sort > right.sort ? left.sort : right.sort, left.traits | right.traits};
  if (left.sort == right.sort)
    return sum;
  const Ast *plain = node->children[left.sort > right.sort];
  const Ast *timed = node->children[left.sort < right.sort];
  Type plain_type = left.sort > right.sort ? right : left;
  Type timed_type = left.sort > right.sort ? left : right;
  if (sum.traits & TRAIT_VARIES) {
    model_report(model, CODE_TYPE, timed, "Signals hold integers, but `%s` is not one.",
                 model_excerpt(model, timed));
    return unknown;
  }
  if (sum.sort != SORT_TIME || is_zero(model, plain, plain_type))
    return sum;
  if (is_zero(model, timed, timed_type))
    return (Type){plain_type.sort, sum.traits};
  model_report(model, CODE_TYPE, plain, "`%s` has no unit, but `%s` has one.",
               model_excerpt(model, plain), model_excerpt(model, timed))
      ->remedy = remedy_missing_unit;
  return unknown;
}

static Type multiply(Model *model, const Ast *node, Type left, Type right) {
  if (left.traits & right.traits & TRAIT_VARIES) {
    model_report(model, CODE_TYPE, node,
                 "`*` needs a constant on one side, but both depend on signals.");
    return unknown;
  }
  if (left.sort == SORT_TIME && right.sort == SORT_TIME) {
    model_report(model, CODE_TYPE, node, "Two times cannot be multiplied.");
    return unknown;
  }
  if ((left.traits | right.traits) & TRAIT_VARIES)
    return join(model, node, left, right);
  return (Type){left.sort > right.sort ? left.sort : right.sort, left.traits | right.traits};
}

static Type check_remainder(Model *model, const Ast *node) {
  Type left = typing_constant(model, node->children[0], (Type){SORT_INTEGER});
  Type right = typing_constant(model, node->children[1], (Type){SORT_INTEGER});
  return left.sort == SORT_UNKNOWN || right.sort == SORT_UNKNOWN
             ? unknown
             : (Type){SORT_INTEGER, left.traits | right.traits};
}

static Type check_arithmetic(Model *model, const Ast *node) {
  Type left = check_number(model, node->children[0]);
  Type right = check_number(model, node->children[1]);
  if (left.sort == SORT_UNKNOWN || right.sort == SORT_UNKNOWN)
    return unknown;
  return node->kind == AST_MULTIPLY ? multiply(model, node, left, right)
                                    : join(model, node, left, right);
}

Type typing_term(Model *model, const Ast *node, Type wanted) {
  switch (node->kind) {
  case AST_NUMBER:
    return check_literal(model, node);
  case AST_REF:
    return typing_ref(model, node, wanted, 0);
  case AST_PARENS:
    return typing_term(model, node->children[0], wanted);
  case AST_NEGATE:
    return check_number(model, node->children[0]);
  case AST_ADD:
  case AST_SUBTRACT:
  case AST_MULTIPLY:
    return check_arithmetic(model, node);
  case AST_MODULO:
    return check_remainder(model, node);
  case AST_WINDOW:
    return (Type){SORT_WINDOW, typing_window(model, node)};
  case AST_DURATION:
    model_report(model, CODE_TYPE, node,
                 "`duration` can stand only on the left of a comparison, as in `duration <= 5s`.");
    return unknown;
  default:
    return (Type){SORT_FORMULA, typing_formula(model, node, 0).traits};
  }
}

static void report_varying(Model *model, const Ast *node) {
  model_report(model, CODE_TYPE, node, "`%s` changes during a run, but a constant is needed here.",
               model_excerpt(model, node));
}

Type typing_constant(Model *model, const Ast *node, Type wanted) {
  Type type = typing_term(model, node, wanted);
  if (type.sort == SORT_UNKNOWN)
    return unknown;
  if (wanted.sort != SORT_UNKNOWN &&
      (type.sort != wanted.sort || type.enumeration != wanted.enumeration))
    typing_mismatch(model, node, type, typing_text(model, wanted));
  else if (type.sort == SORT_FORMULA || type.sort == SORT_WINDOW)
    typing_mismatch(model, node, type, "a number or a member of an enumeration")->remedy =
        remedy_not_a_constant;
  else if (type.traits & TRAIT_VARIES)
    report_varying(model, node);
  else
    return type;
  return unknown;
}

static Type as_time(Model *model, const Ast *node, Type type) {
  if (type.sort == SORT_UNKNOWN)
    return unknown;
  if (!is_number(type)) {
    typing_mismatch(model, node, type, "a time");
    return unknown;
  }
  if (type.traits & TRAIT_VARIES) {
    report_varying(model, node);
    return unknown;
  }
  Rational time = rational_integer(1);
  if (type_is_closed(type) && !expand_time(model, NULL, node, &time))
    return unknown;
  if (time.numerator)
    VECTOR_PUSH(&model->times, (TimeUse){model->current, node, type.sort == SORT_TIME});
  return type;
}

static Type check_bound(Model *model, const Ast *node) {
  return as_time(model, node, typing_term(model, node, (Type){SORT_TIME}));
}

unsigned typing_window(Model *model, const Ast *node) {
  if (node->kind != AST_WINDOW) {
    Type type = typing_term(model, node, (Type){SORT_TIME});
    return type.sort == SORT_WINDOW ? type.traits : as_time(model, node, type).traits;
  }
  Type low = check_bound(model, node->children[0]);
  Type high = node->child_count > 1 ? check_bound(model, node->children[1]) : low;
  Window window;
  bool same_units = (low.sort == SORT_TIME) == (high.sort == SORT_TIME);
  if (type_is_closed(low) && type_is_closed(high) && same_units)
    expand_window(model, NULL, node, WINDOW_CLOSED, &window);
  return low.traits | high.traits;
}

static void compare_members(Model *model, const Ast *node, Type left, Type right) {
  bool left_leads = left.sort == SORT_MEMBER;
  Type member = left_leads ? left : right, other = left_leads ? right : left;
  if (other.enumeration != member.enumeration)
    typing_mismatch(model, node->children[left_leads], other, typing_text(model, member));
  else if (strcmp(node->text, "==") != 0 && strcmp(node->text, "!=") != 0)
    model_report(model, CODE_TYPE, node, "The members of `%s` have no order. Use `==` or `!=`.",
                 member.enumeration->name);
}

unsigned typing_comparison(Model *model, const Ast *node) {
  const Ast *first = node->children[0], *second = node->children[1];
  if (first->kind == AST_DURATION)
    return TRAIT_TEMPORAL | TRAIT_TIMED |
           (second->kind == AST_REF ? typing_window(model, second)
                                    : check_bound(model, second).traits);
  Type left = typing_term(model, first, unknown);
  Type right = typing_term(model, second, (Type){left.sort, 0, left.enumeration});
  if (left.sort == SORT_UNKNOWN || right.sort == SORT_UNKNOWN)
    return 0;
  if (left.sort == SORT_MEMBER || right.sort == SORT_MEMBER)
    compare_members(model, node, left, right);
  else if (is_number(left) && is_number(right))
    join(model, node, left, right);
  else if (left.sort == SORT_FORMULA && right.sort == SORT_FORMULA)
    model_report(
        model, CODE_TYPE, node,
        "`%s` compares numbers and members of enumerations. Formulas are compared with `iff`.",
        node->text)
        ->remedy = remedy_compared_formulas;
  else
    typing_mismatch(model, is_number(left) ? second : first, is_number(left) ? right : left,
                    "a number")
        ->remedy = remedy_compared_formulas;
  return (left.traits | right.traits) & (TRAIT_VARIES | TRAIT_PARAMETER);
}

static Type check_range(Model *model, const Ast *node) {
  Type low = typing_constant(model, node->children[0], (Type){SORT_INTEGER});
  Type high = typing_constant(model, node->children[1], (Type){SORT_INTEGER});
  if (low.sort == SORT_UNKNOWN || high.sort == SORT_UNKNOWN)
    return unknown;
  Type type = {SORT_INTEGER, low.traits | high.traits};
  Domain domain = {0};
  if (!type_is_closed(type))
    return type;
  if (!expand_domain(model, NULL, node, &domain))
    return unknown;
  // A computed range may leave a parameter no choice. Any other empty range is a slip.
  AstKind owner = node->parent->kind;
  bool computed = node->children[0]->kind != AST_NUMBER || node->children[1]->kind != AST_NUMBER;
  if (domain.low <= domain.high ||
      (computed && (owner == AST_PARAMETER || ast_is_quantifier(owner))))
    return type;
  model_report(model, CODE_TYPE, node, "The range %s holds no value.",
               model_domain_text(model, domain))
      ->remedy = remedy_reversed;
  return unknown;
}

Type typing_domain(Model *model, const Ast *node) {
  if (node->kind == AST_RANGE)
    return check_range(model, node);
  const char *name = ast_name(node);
  if (!model_entity(model, node) && (strcmp(name, "formula") == 0 || strcmp(name, "window") == 0)) {
    model_report(model, CODE_TYPE, node, "Only a parameter of a `let` can be a `%s`.", name);
    return unknown;
  }
  const Entity *entity = typing_name(model, node, unknown);
  if (entity && entity->symbol.kind == SYMBOL_TYPE)
    return entity->type;
  if (entity)
    model_report(model, CODE_TYPE, node,
                 "`%s` is %s, but a type or a range such as `1..3` is needed here.", name,
                 symbol_noun(entity->symbol));
  return unknown;
}
