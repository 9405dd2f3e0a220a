#include "spec/finding.h"
#include "spec/remedy/remedy.h"
#include "spec/typing/typing.h"
#include "spec/wording.h"

typedef struct Rule {
  Place place;
  unsigned forbidden;
  Code code;
  const char *rule, *fault;
} Rule;

static const Rule rules[] = {
    {PLACE_WHERE, TRAIT_VARIES | TRAIT_TEMPORAL, CODE_TYPE,
     "A `where` condition may depend only on parameters and constants", "depends on the run"},
    {PLACE_LABEL, TRAIT_TEMPORAL, CODE_MISPLACED,
     "A chart's labels and constraints speak of one step", "looks beyond it"},
    {PLACE_LTL_ATOM, TRAIT_TEMPORAL, CODE_MISPLACED,
     "A name in an `ltl` block must stand for a formula of one step", "looks beyond it"},
    {PLACE_TARGET, TRAIT_TIMED, CODE_MISPLACED, "The target of a search cannot have a time bound",
     "has one"},
    {PLACE_OPERAND, TRAIT_BLOCK, CODE_MISPLACED,
     "A chart or an `ltl` block speaks of the whole run",
     "stands here inside an operator that speaks of a part of it"},
};

unsigned typing_place(Model *model, const Ast *node, unsigned traits, unsigned places) {
  for (const Rule *rule = rules; rule < rules + COUNT_OF(rules); rule++) {
    if (!(places & rule->place && traits & rule->forbidden))
      continue;
    bool is_block = node->kind == AST_CHART || node->kind == AST_LTL;
    Span span = is_block && node->keyword.end ? node->keyword : node->span;
    Finding *finding =
        model_report(model, rule->code, node, "%s, but `%s` %s.", rule->rule,
                     model_excerpt_of(model, model->current->file, span), rule->fault);
    finding->diagnostic.location.span = span;
    finding->remedy = rule->place == PLACE_TARGET ? remedy_timed_target : NULL;
    return 0;
  }
  return places;
}

static Shape atom(const Ast *node, unsigned traits) {
  return (Shape){traits, traits & TRAIT_TEMPORAL ? 0 : node->span.end};
}

static unsigned check_child(Model *model, const Ast *node, Role role, unsigned places) {
  const Ast *child = ast_child(node, role);
  return child ? typing_formula(model, child, places).traits : 0;
}

static unsigned check_own_window(Model *model, const Ast *node) {
  const Ast *window = ast_child(node, ROLE_WINDOW);
  return window ? TRAIT_TIMED | typing_window(model, window) : 0;
}

static Shape check_connective(Model *model, const Ast *node, unsigned places) {
  Shape last = typing_formula(model, node->children[0], places);
  Shape whole = last;
  for (size_t i = 1; i < node->child_count; i++) {
    Shape next = typing_formula(model, node->children[i], places);
    lint_precedence(model, node, i, last, next);
    if (whole.plain_end == node->children[i - 1]->span.end && next.plain_end)
      whole.plain_end = next.plain_end;
    whole.traits |= next.traits;
    whole.open_operator = next.open_operator;
    last = next;
  }
  return whole;
}

static Shape check_negation(Model *model, const Ast *node, unsigned places) {
  Shape operand = typing_formula(model, ast_child(node, ROLE_BODY), places);
  operand.plain_end = atom(node, operand.traits).plain_end;
  return operand;
}

static Shape check_modality(Model *model, const Ast *node, unsigned places) {
  const Ast *body = ast_child(node, ROLE_BODY);
  unsigned own = TRAIT_TEMPORAL | (ast_child(node, ROLE_WINDOW) ? TRAIT_TIMED : 0);
  Shape operand =
      typing_formula(model, body, typing_place(model, node, own, places) | PLACE_OPERAND);
  Shape shape = {own | operand.traits | check_own_window(model, node)};
  if (!(own & TRAIT_TIMED))
    shape.open_operator = operand.plain_end ? node : operand.open_operator;
  return shape;
}

static unsigned check_quantifier(Model *model, const Ast *node, unsigned places) {
  Entity *variable = model_entity(model, node);
  Type domain = typing_domain(model, ast_child(node, ROLE_DOMAIN));
  variable->type = (Type){domain.sort, TRAIT_PARAMETER, domain.enumeration};
  variable->index = ++model->parameter_depth;
  unsigned traits = domain.traits | check_child(model, node, ROLE_WHERE, PLACE_WHERE);
  traits |= check_child(model, node, ROLE_BODY, places);
  model->parameter_depth--;
  return traits;
}

static unsigned check_searches(Model *model, const Ast *searches, unsigned places) {
  unsigned traits = 0;
  for (size_t i = 0; searches && i < searches->child_count; i++) {
    const Ast *search = searches->children[i];
    unsigned inner = places;
    if (ast_child(search, ROLE_WINDOW))
      inner = typing_place(model, search, TRAIT_TIMED, places);
    traits |= check_child(model, search, ROLE_TARGET, inner | PLACE_TARGET);
    traits |= check_own_window(model, search);
  }
  return traits;
}

static unsigned check_scope(Model *model, const Ast *node, unsigned places) {
  unsigned traits = TRAIT_TEMPORAL | (node->kind == AST_DURING ? TRAIT_TIMED : 0);
  places = typing_place(model, node, traits, places) | PLACE_OPERAND;
  traits |= check_child(model, node, ROLE_TRIGGER, places);
  traits |= check_own_window(model, node);
  traits |= check_searches(model, ast_child(node, ROLE_LEFT), places);
  traits |= check_searches(model, ast_child(node, ROLE_RIGHT), places);
  unsigned body = check_child(model, node, ROLE_BODY, places);
  lint_bare_body(model, node, body);
  return traits | body;
}

static unsigned check_ltl(Model *model, const Ast *node) {
  bool is_operator =
      node->kind >= AST_LTL || (node->kind >= AST_PARENS && node->kind <= AST_EVENTUALLY);
  if (!is_operator)
    return typing_formula(model, node, PLACE_LTL_ATOM).traits;
  unsigned traits = 0;
  for (size_t i = 0; i < node->child_count; i++)
    traits |= check_ltl(model, node->children[i]);
  return traits;
}

static unsigned check_block(Model *model, const Ast *node, unsigned places) {
  unsigned own = TRAIT_TEMPORAL | TRAIT_BLOCK;
  typing_place(model, node, own, places);
  return own | (node->kind == AST_CHART ? typing_chart(model, node) : check_ltl(model, node));
}

static unsigned check_atom(Model *model, const Ast *node, unsigned places) {
  Type wanted = {SORT_FORMULA};
  Type type = node->kind == AST_REF ? typing_ref(model, node, wanted, places)
                                    : typing_term(model, node, wanted);
  if (type.sort == SORT_FORMULA)
    return type.traits;
  if (type.sort != SORT_UNKNOWN) {
    Finding *finding = typing_mismatch(model, node, type, "a formula");
    finding->remedy = remedy_not_a_formula;
    finding->wanted = type;
  }
  return 0;
}

Shape typing_formula(Model *model, const Ast *node, unsigned places) {
  switch (node->kind) {
  case AST_TRUE:
  case AST_FALSE:
    return atom(node, 0);
  case AST_PARENS:
    return (Shape){check_child(model, node, ROLE_BODY, places)};
  case AST_NOT:
    return check_negation(model, node, places);
  case AST_AND:
  case AST_OR:
  case AST_IMPLIES:
  case AST_IFF:
    return check_connective(model, node, places);
  case AST_ALWAYS:
  case AST_NEVER:
  case AST_EVENTUALLY:
    return check_modality(model, node, places);
  case AST_FORALL:
  case AST_EXISTS:
    return atom(node, check_quantifier(model, node, places));
  case AST_WHENEVER:
  case AST_UPON:
  case AST_DURING:
  case AST_INTERVAL:
    return (Shape){check_scope(model, node, places)};
  case AST_CHART:
  case AST_LTL:
    return (Shape){check_block(model, node, places)};
  case AST_COMPARE: {
    unsigned traits = typing_comparison(model, node);
    typing_place(model, node, traits, places);
    return atom(node, traits);
  }
  default:
    return atom(node, check_atom(model, node, places));
  }
}
