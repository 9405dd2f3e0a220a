#include "spec/expand/scope.h"

#include "spec/expand/expand.h"
#include "spec/wording.h"

Scope scope_base(const Definition *definition, const Ast *call, const Scope *caller) {
  Fingerprint own = fingerprint_word((Fingerprint){0}, definition->index);
  return (Scope){definition,
                 call,
                 caller,
                 .values = own,
                 .route = caller ? fingerprint_word(caller->route, (uintptr_t)call) : own,
                 .path = caller ? fingerprint_word(caller->path, (uintptr_t)call) : own};
}

static Fingerprint add_rational(Fingerprint seed, Rational value) {
  return fingerprint_word(fingerprint_word(seed, (uint64_t)value.numerator),
                          (uint64_t)value.denominator);
}

Scope scope_bind(const Scope *outer, const Entity *parameter, Value value) {
  Scope scope = *outer;
  scope.parameter = parameter;
  scope.value = value;
  scope.outer = scope.jump = outer;
  scope.depth++;
  const Scope *far = outer->jump;
  if (far && far->jump && outer->depth - far->depth == far->depth - far->jump->depth)
    scope.jump = far->jump;

  scope.path = fingerprint_word(scope.path, (uintptr_t)parameter);
  if (parameter->type.sort == SORT_FORMULA) {
    scope.values = fingerprint_word(scope.values, (uintptr_t)value.expansion.formula);
    scope.values = fingerprint_word(scope.values, (uintptr_t)value.expansion.events);
  } else if (parameter->type.sort == SORT_WINDOW) {
    scope.values = add_rational(add_rational(scope.values, value.window.low), value.window.high);
    scope.values = fingerprint_word(scope.values, value.window.end * 2U + value.is_bare);
  } else {
    scope.values = fingerprint_word(scope.values, (uint64_t)value.integer);
    scope.path = fingerprint_word(scope.path, (uint64_t)value.integer);
  }
  return scope;
}

const Scope *scope_find(const Scope *scope, const Entity *parameter) {
  while (scope->depth > parameter->index)
    scope = scope->jump->depth >= parameter->index ? scope->jump : scope->outer;
  return scope;
}

const Scope *scope_keep(Model *model, const Scope *scope) {
  Scope *kept = scope ? map_get(&model->scopes, scope->path) : NULL;
  if (kept || !scope)
    return kept;
  kept = arena_copy(&model->arena, scope, 1, sizeof *scope);
  kept->outer = scope_keep(model, scope->outer);
  kept->jump = scope_keep(model, scope->jump);
  kept->caller = scope_keep(model, scope->caller);
  map_put(&model->scopes, scope->path, kept);
  return kept;
}

const char *scope_value_text(Model *model, const Scope *link) {
  const Value *value = &link->value;
  if (link->parameter->type.sort != SORT_WINDOW)
    return model_value_text(model, link->parameter->type.enumeration, value->integer);
  return value->is_bare ? model_time_text(model, value->window.high, model->spec.has_units)
                        : model_window_text(model, value->window);
}

Choices scope_choices(Model *model, const Scope *scope) {
  Choices choices = {0};
  for (; scope && scope->parameter; scope = scope->outer)
    if (scope->parameter->type.sort != SORT_FORMULA)
      VECTOR_PUSH(&choices,
                  (Choice){scope->parameter->symbol.name->text, scope_value_text(model, scope)});
  for (size_t i = 0; i < choices.count / 2; i++) {
    Choice swapped = choices.items[i];
    choices.items[i] = choices.items[choices.count - 1 - i];
    choices.items[choices.count - 1 - i] = swapped;
  }
  return choices;
}
