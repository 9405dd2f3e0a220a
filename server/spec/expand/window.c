#include "spec/expand/expand.h"
#include "spec/finding.h"
#include "spec/remedy/remedy.h"

bool expand_time(Model *model, const Scope *scope, const Ast *term, Rational *time) {
  if (!expand_constant(model, scope, term, time))
    return false;
  if (time->numerator >= 0)
    return true;
  expand_error(model, scope, CODE_TYPE, term, "A time cannot be negative, but `%s` is",
               expand_excerpt(model, scope, term));
  return false;
}

static bool holds_time(Model *model, const Scope *scope, const Ast *node, Window window) {
  if (window_contains(&window, window.low))
    return true;
  const char *text = expand_excerpt(model, scope, node);
  Finding *finding = NULL;
  if (node->kind != AST_WINDOW)
    finding = expand_error(model, scope, CODE_TYPE, node,
                           "Here `%s` means the window [0, 0), which holds no time", text);
  else
    finding = expand_error(model, scope, CODE_TYPE, node, "The window `%s` holds no time", text);
  finding->remedy = finding->node == node ? remedy_reversed : NULL;
  return false;
}

bool expand_window_argument(Model *model, const Scope *scope, const Ast *node, Value *value) {
  node = ast_without_parens(node);
  const Entity *entity = node->kind == AST_REF ? model_entity(model, node) : NULL;
  if (entity && entity->type.sort == SORT_WINDOW) {
    *value = scope_find(scope, entity)->value;
    return true;
  }
  Window *window = &value->window;
  *window = (Window){RATIONAL_ZERO, RATIONAL_ZERO, WINDOW_CLOSED};
  value->is_bare = node->kind != AST_WINDOW;
  if (value->is_bare)
    return expand_time(model, scope, node, &window->high);
  if (node->child_count == 1)
    window->end = WINDOW_ENDLESS;
  else if (node->flags & AST_OPEN_END)
    window->end = WINDOW_OPEN;
  return expand_time(model, scope, node->children[0], &window->low) &&
         (node->child_count == 1 || expand_time(model, scope, node->children[1], &window->high)) &&
         holds_time(model, scope, node, *window);
}

bool expand_window(Model *model, const Scope *scope, const Ast *node, WindowEnd bare_end,
                   Window *window) {
  Value value;
  if (!expand_window_argument(model, scope, node, &value))
    return false;
  *window = value.window;
  if (value.is_bare)
    window->end = bare_end;
  return holds_time(model, scope, node, *window);
}
