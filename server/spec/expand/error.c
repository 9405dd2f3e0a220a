#include "spec/expand/expand.h"
#include "spec/finding.h"
#include "spec/wording.h"

enum { CHOICES_SHOWN = 6 };

const char *expand_excerpt(Model *model, const Scope *scope, const Ast *node) {
  return model_excerpt_of(model, (scope ? scope->definition : model->current)->file, node->span);
}

static void add_choices(Model *model, const Scope *scope, Text *message) {
  Choices choices = scope_choices(model, scope);
  size_t first = choices.count > CHOICES_SHOWN ? choices.count - CHOICES_SHOWN : 0;
  for (size_t i = first; i < choices.count; i++)
    text_format(message, "%s %s = %s", i == first ? " when" : ",", choices.items[i].name,
                choices.items[i].value);
  VECTOR_FREE(&choices);
}

Finding *expand_error(Model *model, const Scope *scope, Code code, const Ast *node,
                      const char *format, ...) {
  Text message = {0};
  va_list arguments;
  va_start(arguments, format);
  text_vformat(&message, format, arguments);
  va_end(arguments);
  add_choices(model, scope, &message);
  text_add_char(&message, '.');

  const Ast *blamed = node;
  for (const Scope *outer = scope; outer && outer->call; outer = outer->caller)
    blamed = outer->call;
  Finding *finding = NULL;
  if (blamed == node) {
    finding = model_report(model, code, node, "%s", text_string(&message));
  } else {
    finding = model_report(model, code, blamed, "In `%s`: %s", scope->definition->name,
                           text_string(&message));
    model_relate(model, finding, &scope->definition->file->source, node->span,
                 "It goes wrong here.");
  }
  text_free(&message);
  return finding;
}
