#include "spec/parts.h"

#include "spec/expand/expand.h"
#include "spec/wording.h"
#include "spec/work.h"

// Each query may do as much work as building the whole spec did.
static Model *begin_query(Spec *spec) {
  Model *model = (Model *)spec;
  work_start(model);
  model->events.count = 0;
  model->may_stop = false;
  return model;
}

Part part_of_instance(const Instance *instance) {
  const Item *item = instance->item;
  return (Part){ast_child(item->ast, ROLE_BODY), item->file, instance->scope, instance->formula};
}

static bool add_part(Model *model, Parts *parts, const Scope *scope, const Ast *node) {
  const Formula *formula = expand_formula(model, scope, node);
  if (formula)
    VECTOR_PUSH(parts, (Part){node, scope->definition->file, scope_keep(model, scope), formula});
  return formula != NULL;
}

typedef struct Gathering {
  Parts *parts;
  const Ast *node; // NULL for the body of the scope's definition.
} Gathering;

static bool gather(Model *model, const Scope *scope, void *context) {
  const Gathering *gathering = context;
  return add_part(model, gathering->parts, scope,
                  gathering->node ? gathering->node : ast_child(scope->definition->ast, ROLE_BODY));
}

static void add_named(Model *model, Parts *parts, Part ref) {
  const Entity *entity = model_entity(model, ref.ast);
  if (entity->symbol.kind == SYMBOL_PARAMETER)
    add_part(model, parts, ref.scope->caller, ref.scope->call->children[entity->index]);
  else if (entity->symbol.kind == SYMBOL_LET || entity->symbol.kind == SYMBOL_ITEM)
    expand_callees(model, ref.scope, ref.ast, gather, &(Gathering){parts});
}

// Searches, nodes, groups and exits hold formulas without being any.
static bool is_holder(const Ast *node) {
  return (node->kind >= AST_FROM && node->kind <= AST_SEARCH) ||
         (node->kind >= AST_OPTIONAL && node->kind <= AST_FAIL);
}

static void add_operands(Model *model, Parts *parts, const Scope *scope, const Ast *node) {
  for (size_t i = 0; i < node->child_count; i++) {
    const Ast *child = node->children[i];
    if (is_holder(child))
      add_operands(model, parts, scope, child);
    else if (child->kind != AST_NAME && child->role != ROLE_WINDOW)
      add_part(model, parts, scope, child);
  }
}

Parts part_children(Spec *spec, Part part) {
  Model *model = begin_query(spec);
  model->may_stop = true;
  Parts parts = {0};
  if (part.ast->kind == AST_REF)
    add_named(model, &parts, part);
  else if (ast_is_quantifier(part.ast->kind))
    expand_choices(model, part.scope, part.ast, gather,
                   &(Gathering){&parts, ast_child(part.ast, ROLE_BODY)});
  else if (part.ast->kind != AST_COMPARE)
    add_operands(model, &parts, part.scope, part.ast);
  if (budget_is_cancelled(&model->budget))
    VECTOR_FREE(&parts);
  return parts;
}

typedef struct Descent {
  Gathering gathering;
  VECTOR(const Ast *) quantifiers; // Those still to enter, the outermost last.
} Descent;

static bool descend(Model *model, const Scope *scope, void *context) {
  Descent *descent = context;
  if (!descent->quantifiers.count)
    return gather(model, scope, &descent->gathering);
  bool succeeded =
      expand_choices(model, scope, VECTOR_POP(&descent->quantifiers), descend, descent);
  descent->quantifiers.count++;
  return succeeded;
}

Parts part_find(Spec *spec, Part outer, const Ast *node) {
  Parts parts = {0};
  Descent descent = {{&parts, node}};
  const Ast *inner = node;
  for (; inner->parent && inner != outer.ast; inner = inner->parent)
    if (ast_is_quantifier(inner->parent->kind))
      VECTOR_PUSH(&descent.quantifiers, inner->parent);
  if (inner == outer.ast && part_is_formula(spec->snapshot, outer.file, node))
    descend(begin_query(spec), outer.scope, &descent);
  VECTOR_FREE(&descent.quantifiers);
  return parts;
}

static void find_charts(Spec *spec, Part part, Map *seen, Parts *charts) {
  if (!(part.formula->features & HAS_CHART) ||
      !map_add(seen, key_pair((uintptr_t)part.ast, part.formula->id)))
    return;
  if (part.ast->kind == AST_CHART) {
    VECTOR_PUSH(charts, part);
    return;
  }
  Parts children = part_children(spec, part);
  VECTOR_EACH (child, &children)
    find_charts(spec, *child, seen, charts);
  VECTOR_FREE(&children);
}

Parts part_charts(Spec *spec, const Instance *instance) {
  Parts charts = {0};
  Map seen = {0};
  find_charts(spec, part_of_instance(instance), &seen, &charts);
  map_free(&seen);
  return charts;
}

const Formula *part_replace(Spec *spec, const Instance *instance, Part part, bool value) {
  Model *model = begin_query(spec);
  model->may_stop = true;
  Replacement replacement = {part, formula_constant(spec->logic, value)};
  const Ast *inner = part.ast;
  for (const Scope *scope = part.scope; scope; inner = scope->call, scope = scope->caller) {
    map_add(&replacement.routes, scope->route);
    while (inner && map_add(&replacement.trees, key_pointer(inner)))
      inner = inner->parent;
  }
  model->replacement = &replacement;
  const Formula *formula = expand_body(model, instance->scope).formula;
  model->replacement = NULL;
  map_free(&replacement.routes);
  map_free(&replacement.trees);
  return formula;
}

static bool is_formula_argument(const Snapshot *snapshot, const SyntaxFile *file,
                                const Ast *argument) {
  const Ast *ref = argument->parent;
  Symbol callee = ast_name(ref) ? names_find(snapshot, file, ast_name(ref)) : (Symbol){0};
  size_t position = 1;
  while (ref->children[position] != argument)
    position++;
  if (callee.kind != SYMBOL_LET || position >= callee.declaration->child_count)
    return false;
  const Ast *kind = ast_child(callee.declaration->children[position], ROLE_DOMAIN);
  return kind && kind->kind == AST_FORMULA_TYPE;
}

bool part_is_formula(const Snapshot *snapshot, const SyntaxFile *file, const Ast *node) {
  if (node->kind < AST_TRUE || is_holder(node) ||
      (node->kind >= AST_DURATION && node->kind <= AST_MODULO))
    return false;
  if (node->kind != AST_REF && node->kind != AST_PARENS)
    return true;
  while (node->parent->kind == AST_PARENS)
    node = node->parent;
  if (node->role == ROLE_ARGUMENT)
    return is_formula_argument(snapshot, file, node);
  AstKind around = node->parent->kind;
  bool holds_terms = (around >= AST_COMPARE && around <= AST_MODULO) || around == AST_CONST ||
                     around == AST_RANGE || around == AST_BY || around == AST_ENTRY;
  return !holds_terms && node->role != ROLE_WINDOW && node->role != ROLE_DOMAIN;
}

bool part_window(Spec *spec, const Scope *scope, const Ast *owner, Window *window) {
  const Ast *written = ast_child(owner, ROLE_WINDOW);
  return written && expand_window(begin_query(spec), scope, written, bare_end_of(owner), window);
}

// False unless the term is a constant whose parameters the scope binds. Notes in `type` whether it
// has a unit, and its enumeration.
static bool inspect_term(const Model *model, const Scope *scope, const Ast *term, Type *type) {
  if (term->kind == AST_REF) {
    const Entity *entity = model_entity(model, term);
    Sort sort = entity ? entity->type.sort : SORT_UNKNOWN;
    if (sort < SORT_INTEGER || sort > SORT_TIME || entity->symbol.kind == SYMBOL_SIGNAL ||
        entity->symbol.kind == SYMBOL_TYPE)
      return false;
    if (sort == SORT_TIME || sort == SORT_MEMBER)
      *type = entity->type;
    return entity->symbol.kind != SYMBOL_PARAMETER ||
           (scope && scope_find(scope, entity)->parameter == entity);
  }
  if (term->kind == AST_NUMBER) {
    type->sort = term->child_count ? SORT_TIME : type->sort;
    return true;
  }
  bool is_term = term->kind == AST_PARENS || (term->kind >= AST_NEGATE && term->kind <= AST_MODULO);
  for (size_t i = 0; is_term && i < term->child_count; i++)
    is_term = inspect_term(model, scope, term->children[i], type);
  return is_term;
}

const char *part_term_text(Spec *spec, const Scope *scope, const Ast *term) {
  Model *model = begin_query(spec);
  const Entity *entity = term->kind == AST_REF ? model_entity(model, term) : NULL;
  if (entity && entity->type.sort == SORT_WINDOW && scope)
    return scope_value_text(model, scope_find(scope, entity));
  Type type = {SORT_INTEGER};
  Rational value = RATIONAL_ZERO;
  if (!inspect_term(model, scope, term, &type) || !expand_constant(model, scope, term, &value))
    return NULL;
  return type.enumeration ? model_value_text(model, type.enumeration, value.numerator)
                          : model_time_text(model, value, type.sort == SORT_TIME);
}

Choices part_choices(Spec *spec, const Scope *scope) {
  return scope_choices((Model *)spec, scope);
}
