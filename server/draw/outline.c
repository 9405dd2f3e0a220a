#include "draw/outline.h"

#include "draw/label.h"
#include "draw/quote.h"
#include "logic/evaluate_trace.h"
#include "spec/names.h"

#include <string.h>

enum { MOST_NODES = 300, MOST_DEPTH = 24, MOST_OPERANDS = 16, MOST_SEARCHES = 32 };
enum { MOST_CHART_PARTS = 400 };

typedef struct Builder {
  Arena *arena;
  Spec *spec;
  Evaluator *evaluator; // Of a run that is never looked at.
  int nodes_left;
  bool open_formulas;         // Some `formula` parameter has no argument.
  const char *names[MOST_DEPTH + 1]; // The quantified name at each depth, or NULL.
} Builder;

static Outline *build(Builder *builder, Part part, const Binding *bindings, int depth);

static Naming naming_of(Part part, const Binding *bindings) {
  return (Naming){&part.file->source, bindings};
}

static const Binding *bind(Builder *builder, Binding binding) {
  return arena_copy(builder->arena, &binding, 1, sizeof binding);
}

static bool is_zero(const char *time) {
  return time[0] == '0' && !strpbrk(time, "123456789+-");
}

static const OutlineWindow *build_window(Builder *builder, const Scope *scope, Naming naming,
                                         const Ast *owner) {
  Window value;
  if (!part_window(builder->spec, scope, owner, &value))
    return NULL;
  const Ast *written = naming_resolve(&naming, ast_child(owner, ROLE_WINDOW));
  OutlineWindow *window = ARENA_NEW(builder->arena, OutlineWindow);
  window->text = window->high = quote(builder->arena, naming, written);
  window->closed = value.end == WINDOW_CLOSED;
  if (written->kind != AST_WINDOW)
    return window;
  const Ast *high = ast_child(written, ROLE_RIGHT);
  const char *low = quote(builder->arena, naming, ast_child(written, ROLE_LEFT));
  window->low = is_zero(low) ? NULL : low;
  window->high = high ? quote(builder->arena, naming, high) : NULL;
  return window->low || window->high ? window : NULL;
}

static void set_children(Builder *builder, Outline *outline, const Part *parts, size_t count,
                         const Binding *bindings, int depth) {
  outline->children = ARENA_ARRAY(builder->arena, const Outline *, count);
  outline->child_count = count;
  for (size_t i = 0; i < count; i++)
    outline->children[i] = build(builder, parts[i], bindings, depth + 1);
}

static void set_body(Builder *builder, Outline *outline, Part body, const Binding *bindings,
                     int depth) {
  set_children(builder, outline, &body, 1, bindings, depth);
  Context nothing = {.start = point_at(0), .end = point_at(0), .no_points = true};
  outline->holds_without_points =
      evaluator_in(builder->evaluator, body.formula, nothing) == TRUTH_TRUE;
}

static const OutlineSearch *build_searches(Builder *builder, const Ast *side, const Part *targets,
                                           const Binding *bindings, int depth) {
  OutlineSearch *searches = ARENA_ARRAY(builder->arena, OutlineSearch, side->child_count);
  for (size_t i = 0; i < side->child_count; i++) {
    const Outline *target = build(builder, targets[i], bindings, depth + 1);
    searches[i] = (OutlineSearch){
        .target = target,
        .window = build_window(builder, targets[i].scope, naming_of(targets[i], bindings),
                               side->children[i]),
        .strong = side->children[i]->flags & AST_MUST,
        .steps_past = side->kind == AST_AFTER ? target->event : EVENT_NO};
  }
  return searches;
}

static void build_interval(Builder *builder, Outline *outline, const Ast *ast, const Parts *parts,
                           const Binding *bindings, int depth) {
  const Ast *left = ast_child(ast, ROLE_LEFT), *right = ast_child(ast, ROLE_RIGHT);
  OutlineScope *scope = ARENA_NEW(builder->arena, OutlineScope);
  scope->nonempty = ast_child(ast, ROLE_NONEMPTY);
  if (left) {
    scope->left = build_searches(builder, left, parts->items, bindings, depth);
    scope->left_count = left->child_count;
  }
  if (right) {
    scope->right =
        build_searches(builder, right, parts->items + scope->left_count, bindings, depth);
    scope->right_count = right->child_count;
    scope->end = right->kind == AST_TO ? END_TO : right->kind == AST_BEFORE ? END_BEFORE : END_UNTIL;
  }
  outline->scope = scope;
  set_body(builder, outline, VECTOR_LAST(parts), bindings, depth);
}

// A name that a quantifier around it has taken gets a prime, since an argument may mention both.
static const char *distinct_name(Builder *builder, const char *name, int depth) {
  for (int i = 0; i < depth; i++)
    if (builder->names[i] && !strcmp(builder->names[i], name))
      name = arena_format(builder->arena, "%s'", name);
  return name;
}

static void build_quantifier(Builder *builder, Outline *outline, Part part, Part body,
                             const Binding *bindings, int depth) {
  const Ast *where = ast_child(part.ast, ROLE_WHERE);
  OutlineChoice *choice = ARENA_NEW(builder->arena, OutlineChoice);
  choice->name = builder->names[depth] = distinct_name(builder, ast_name(part.ast), depth);
  choice->domain =
      quote(builder->arena, naming_of(part, bindings), ast_child(part.ast, ROLE_DOMAIN));
  bindings = bind(builder, (Binding){ast_name(part.ast), choice->name, .outer = bindings});
  choice->where = where ? quote(builder->arena, naming_of(part, bindings), where) : NULL;
  outline->choice = choice;
  set_children(builder, outline, &body, 1, bindings, depth);
  builder->names[depth] = NULL;
}

static const Binding *bind_arguments(Builder *builder, const Ast *definition, const Ast *use,
                                     Naming caller) {
  const Binding *bindings = NULL;
  size_t argument = 1;
  for (size_t i = 0; i < definition->child_count && argument < use->child_count; i++)
    if (definition->children[i]->role == ROLE_PARAMETER)
      bindings = bind(builder, (Binding){ast_name(definition->children[i]), NULL,
                                         use->children[argument++], caller, bindings});
  return bindings;
}

typedef struct ChartTexts {
  OutlineChart *chart;
  size_t exits, groups;
} ChartTexts;

static void quote_chart(Arena *arena, Naming naming, const Ast *ast, ChartTexts *texts) {
  const Ast *constraint = ast_child(ast, ROLE_WHERE);
  if (ast->kind == AST_EXIT)
    texts->chart->labels[texts->exits++] = quote(arena, naming, ast_child(ast, ROLE_TRIGGER));
  if (ast->kind == AST_GROUP)
    texts->chart->constraints[texts->groups++] =
        constraint ? quote(arena, naming, constraint) : NULL;
  for (size_t i = 0; i < ast->child_count; i++)
    if (ast->children[i]->role == ROLE_MEMBER)
      quote_chart(arena, naming, ast->children[i], texts);
}

static void build_chart(Builder *builder, Outline *outline, Part part, const Binding *bindings) {
  const Chart *chart = part.formula->chart;
  if (chart->node_count + chart->group_count + chart->exit_count > MOST_CHART_PARTS) {
    outline->kind = OUTLINE_OPAQUE;
    return;
  }
  OutlineChart *texts = ARENA_NEW(builder->arena, OutlineChart);
  *texts = (OutlineChart){chart, ARENA_ARRAY(builder->arena, const char *, chart->exit_count),
                          ARENA_ARRAY(builder->arena, const char *, chart->group_count)};
  quote_chart(builder->arena, naming_of(part, bindings), part.ast, &(ChartTexts){texts});
  builder->nodes_left -= (int)chart->node_count;
  outline->chart = texts;
}

static void build_duration(Builder *builder, Outline *outline, Part part, const Binding *bindings) {
  outline->relation = part.formula->duration->relation;
  outline->time = quote(builder->arena, naming_of(part, bindings), ast_child(part.ast, ROLE_RIGHT));
}

static OutlineKind kind_of(Part part) {
  static const OutlineKind kinds[] = {
      [AST_NOT] = OUTLINE_NOT,
      [AST_AND] = OUTLINE_AND,
      [AST_OR] = OUTLINE_OR,
      [AST_IMPLIES] = OUTLINE_IMPLIES,
      [AST_IFF] = OUTLINE_IFF,
      [AST_ALWAYS] = OUTLINE_ALWAYS,
      [AST_NEVER] = OUTLINE_NEVER,
      [AST_EVENTUALLY] = OUTLINE_EVENTUALLY,
      [AST_WHENEVER] = OUTLINE_WHENEVER,
      [AST_UPON] = OUTLINE_UPON,
      [AST_FORALL] = OUTLINE_FORALL,
      [AST_EXISTS] = OUTLINE_EXISTS,
      [AST_DURING] = OUTLINE_DURING,
      [AST_INTERVAL] = OUTLINE_INTERVAL,
      [AST_CHART] = OUTLINE_CHART,
      [AST_LTL_NEXT] = OUTLINE_NEXT,
      [AST_LTL_UNTIL] = OUTLINE_UNTIL,
      [AST_LTL_WEAK_UNTIL] = OUTLINE_WEAK_UNTIL,
      [AST_LTL_RELEASE] = OUTLINE_RELEASE,
  };
  if (part.ast->kind == AST_REF && !formula_is_one_step(part.formula))
    return OUTLINE_NAMED;
  if (part.ast->kind == AST_COMPARE && part.formula->kind == FORMULA_DURATION)
    return OUTLINE_DURATION;
  return kinds[part.ast->kind];
}

static bool is_boolean(OutlineKind kind) {
  return (kind >= OUTLINE_NOT && kind <= OUTLINE_IFF) || kind == OUTLINE_FORALL ||
         kind == OUTLINE_EXISTS;
}

// A formula of one step may have folded from a temporal one, for this choice of parameters only.
static bool is_written_in_one_step(const Ast *ast, int *visits_left) {
  Part bare = {ast, .formula = &(Formula){0}};
  OutlineKind kind = kind_of(bare);
  if (ast->kind == AST_DURATION || (kind != OUTLINE_STATE && !is_boolean(kind)))
    return false;
  for (size_t i = 0; i < ast->child_count && --*visits_left > 0; i++)
    if (!is_written_in_one_step(ast->children[i], visits_left))
      return false;
  return true;
}

static void build_named(Builder *builder, Outline *outline, Part part, const Parts *parts,
                        const Binding *bindings, int depth) {
  Symbol symbol = names_resolve(builder->spec->snapshot, part.file, part.ast);
  if (symbol.kind != SYMBOL_LET) {
    outline->kind = symbol.kind == SYMBOL_ITEM ? OUTLINE_OPAQUE : OUTLINE_STATE;
    return;
  }
  bindings = bind_arguments(builder, symbol.declaration, part.ast, naming_of(part, bindings));
  set_children(builder, outline, parts->items, 1, bindings, depth);
}

static void build_inside(Builder *builder, Outline *outline, Part part, const Binding *bindings,
                         int depth) {
  Parts parts = part_children(builder->spec, part);
  OutlineKind kind = outline->kind;
  bool chooses = kind == OUTLINE_FORALL || kind == OUTLINE_EXISTS;
  size_t most = kind == OUTLINE_INTERVAL ? MOST_SEARCHES : MOST_OPERANDS;
  if (!parts.count || (parts.count > most && !chooses))
    outline->kind = OUTLINE_OPAQUE;
  else if (kind == OUTLINE_NAMED)
    build_named(builder, outline, part, &parts, bindings, depth);
  else if (chooses)
    build_quantifier(builder, outline, part, parts.items[0], bindings, depth);
  else if (kind == OUTLINE_INTERVAL)
    build_interval(builder, outline, part.ast, &parts, bindings, depth);
  else if (kind == OUTLINE_DURING)
    set_body(builder, outline, parts.items[0], bindings, depth);
  else
    set_children(builder, outline, parts.items, parts.count, bindings, depth);
  if (ast_child(part.ast, ROLE_WINDOW))
    outline->window = build_window(builder, part.scope, naming_of(part, bindings), part.ast);
  VECTOR_FREE(&parts);
}

// Steps into parentheses, `ltl` blocks and the arguments of `formula` parameters.
static Part innermost(Builder *builder, Part part, const Binding **bindings) {
  for (;;) {
    const Binding *binding = naming_find(naming_of(part, *bindings), part.ast);
    bool passed = binding && binding->argument;
    if (!passed && part.ast->kind != AST_PARENS && part.ast->kind != AST_LTL)
      return part;
    Parts inside = part_children(builder->spec, part);
    if (!inside.count)
      return part;
    part = inside.items[0];
    *bindings = passed ? binding->caller.bindings : *bindings;
    VECTOR_FREE(&inside);
  }
}

static Outline *describe(Builder *builder, Part part, const Binding *bindings) {
  Outline *outline = ARENA_NEW(builder->arena, Outline);
  Naming naming = naming_of(part, bindings);
  outline->text = quote(builder->arena, naming, part.ast);
  outline->operand = quote_operand(builder->arena, naming, part.ast);
  outline->constant = part.ast->kind == AST_TRUE || part.ast->kind == AST_FALSE;
  if (part.ast->kind == AST_COMPARE)
    outline->operand = outline->text;
  if (part.ast->kind == AST_NOT) {
    const Ast *inner = naming_resolve(&naming, ast_child(part.ast, ROLE_BODY));
    outline->negated = quote(builder->arena, naming, inner);
    outline->operand = outline->text;
  }
  if (builder->open_formulas)
    outline->event = EVENT_PERHAPS;
  else
    outline->event = formula_is_event(part.formula) ? EVENT_YES : EVENT_NO;
  return outline;
}

static Outline *build(Builder *builder, Part part, const Binding *bindings, int depth) {
  part = innermost(builder, part, &bindings);
  Outline *outline = describe(builder, part, bindings);
  int visits = MOST_NODES;
  if (formula_is_one_step(part.formula) && is_written_in_one_step(part.ast, &visits))
    return outline;
  outline->kind = kind_of(part);
  if (outline->kind == OUTLINE_STATE || --builder->nodes_left < 0 || depth == MOST_DEPTH)
    outline->kind = OUTLINE_OPAQUE;
  else if (outline->kind == OUTLINE_CHART)
    build_chart(builder, outline, part, bindings);
  else if (outline->kind == OUTLINE_DURATION)
    build_duration(builder, outline, part, bindings);
  else
    build_inside(builder, outline, part, bindings, depth);
  return outline;
}

static bool takes_formulas(const Ast *item) {
  for (size_t i = 0; i < item->child_count; i++)
    if (item->children[i]->role == ROLE_PARAMETER &&
        ast_child(item->children[i], ROLE_DOMAIN)->kind == AST_FORMULA_TYPE)
      return true;
  return false;
}

const Outline *outline_of(Arena *arena, Spec *spec, Part part, bool filled_in) {
  Run *run = run_new(NULL, 0, 1, 0);
  Builder builder = {arena, spec, evaluator_new(run, NULL), MOST_NODES,
                     takes_formulas(ast_item_of(part.ast))};
  const Binding *bindings = NULL;
  Choices choices = filled_in ? part_choices(spec, part.scope) : (Choices){0};
  VECTOR_EACH(choice, &choices) {
    bindings = bind(&builder, (Binding){choice->name, choice->value, .outer = bindings});
  }
  const Outline *outline = build(&builder, part, bindings, 0);
  VECTOR_FREE(&choices);
  evaluator_delete(builder.evaluator);
  run_delete(run);
  return outline;
}
