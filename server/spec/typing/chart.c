#include "spec/finding.h"
#include "spec/remedy/remedy.h"
#include "spec/typing/typing.h"

typedef struct ChartCheck {
  Model *model;
  Map names; // Text -> the first node or group.
  const Ast *initial;
  uint32_t nodes, groups;
  unsigned traits;
} ChartCheck;

static void check_label(ChartCheck *check, const Ast *label) {
  if (label)
    check->traits |= typing_formula(check->model, label, PLACE_LABEL).traits;
}

static void check_exit(ChartCheck *check, const Ast *exit) {
  Model *model = check->model;
  check_label(check, ast_child(exit, ROLE_TRIGGER));
  const Ast *target = ast_child(exit, ROLE_TARGET);
  if (target->kind == AST_FAIL)
    return;
  const Entity *entity = model_entity(model, target);
  if (!entity)
    model_report(model, CODE_UNKNOWN_NAME, target, "This chart has no node `%s`.", target->text)
        ->remedy = remedy_unknown_node;
  else if (entity->symbol.kind == SYMBOL_GROUP)
    model_report(model, CODE_TYPE, target,
                 "`%s` is a group, and an exit must lead to a node or to `fail`.", target->text)
        ->remedy = remedy_group_target;
}

static void check_member_name(ChartCheck *check, const Ast *member) {
  Model *model = check->model;
  const Ast *name = ast_child(member, ROLE_NAME);
  model_entity(model, name)->index = member->kind == AST_GROUP ? check->groups++ : check->nodes++;
  const Ast *first = map_get(&check->names, key_string(name->text));
  if (!first) {
    map_put(&check->names, key_string(name->text), name);
    return;
  }
  Finding *finding =
      model_report(model, CODE_DUPLICATE_NAME, name, "This chart already has a %s `%s`.",
                   first->parent->kind == AST_GROUP ? "group" : "node", name->text);
  model_relate(model, finding, &model->current->file->source, first->span,
               "It is first declared here.");
  finding->remedy = remedy_duplicate;
}

static void check_initial(ChartCheck *check, const Ast *node) {
  const Ast *name = ast_child(node, ROLE_NAME);
  if (!check->initial) {
    check->initial = name;
    return;
  }
  Model *model = check->model;
  Finding *finding = model_report(model, CODE_TYPE, name,
                                  "A chart has one `initial` node, and `%s` is that already.",
                                  check->initial->text);
  model_relate(model, finding, &model->current->file->source, check->initial->span,
               "The initial node.");
  finding->remedy = remedy_second_initial;
}

static void check_members(ChartCheck *check, const Ast *container) {
  for (size_t i = 0; i < container->child_count; i++) {
    const Ast *member = container->children[i];
    if (member->role != ROLE_MEMBER)
      continue;
    if (member->kind == AST_EXIT) {
      check_exit(check, member);
      continue;
    }
    check_member_name(check, member);
    if (member->flags & AST_INITIAL)
      check_initial(check, member);
    check_label(check, ast_child(member, ROLE_WHERE));
    check_members(check, member);
  }
}

unsigned typing_chart(Model *model, const Ast *chart) {
  ChartCheck check = {model};
  check_members(&check, chart);
  map_free(&check.names);
  if (!check.initial) {
    Finding *finding =
        model_report(model, CODE_TYPE, chart, "This chart has no `initial` node to start from.");
    finding->diagnostic.location.span = chart->keyword;
    finding->remedy = remedy_no_initial;
  }
  return check.traits;
}
