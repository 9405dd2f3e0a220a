#include "spec/finding.h"

Finding *model_report(Model *model, Code code, const Ast *node, const char *format, ...) {
  Finding *finding = ARENA_NEW(&model->arena, Finding);
  if (model->is_built)
    return finding;
  va_list arguments;
  va_start(arguments, format);
  const char *message = arena_vformat(&model->arena, format, arguments);
  va_end(arguments);
  Definition *definition = model->current;
  *finding = (Finding){
      .diagnostic = {code, {&definition->file->source, node->span}, message, definition->name},
      .definition = definition,
      .node = node};
  if (code_severity(code) == SEVERITY_ERROR)
    definition->failed = true;
  if (map_add(&model->reported, key_pair((uintptr_t)node, code)))
    VECTOR_PUSH(&model->findings, finding);
  return finding;
}

void model_relate(Model *model, Finding *finding, const Source *source, Span span,
                  const char *message) {
  Related related = {{source, span}, message};
  finding->diagnostic.related = arena_copy(&model->arena, &related, 1, sizeof related);
  finding->diagnostic.related_count = 1;
}
