#include "spec/finding.h"

#include <inttypes.h>

enum { EXCERPT_BYTES = 40 };

// Reports on a node of any definition.
static Finding *model_report_in(Model *model, Definition *definition, Code code, const Ast *node,
                                const char *message) {
  Finding *finding = ARENA_NEW(&model->arena, Finding);
  if (model->is_built)
    return finding;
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

Finding *model_report(Model *model, Code code, const Ast *node, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  const char *message = arena_vformat(&model->arena, format, arguments);
  va_end(arguments);
  return model_report_in(model, model->current, code, node, message);
}

void model_relate(Model *model, Finding *finding, const Source *source, Span span,
                  const char *message) {
  Related related = {{source, span}, message};
  finding->diagnostic.related = arena_copy(&model->arena, &related, 1, sizeof related);
  finding->diagnostic.related_count = 1;
}

const char *model_excerpt_of(Model *model, const SyntaxFile *file, Span span) {
  const char *text = file->source.text;
  char line[EXCERPT_BYTES + 4];
  size_t length = 0;
  uint32_t at = span.start;
  for (; at < span.end && length < sizeof line; at++) {
    unsigned char byte = (unsigned char)text[at];
    if (length >= EXCERPT_BYTES && (byte & 0xc0) != 0x80)
      break;
    if (byte > ' ')
      line[length++] = (char)byte;
    else if (length && line[length - 1] != ' ')
      line[length++] = ' ';
  }
  return arena_format(&model->arena, "%.*s%s", (int)length, line, at < span.end ? "..." : "");
}

const char *model_excerpt(Model *model, const Ast *node) {
  return model_excerpt_of(model, model->current->file, node->span);
}

const char *model_value_text(Model *model, const Definition *enumeration, int64_t value) {
  return enumeration ? enumeration->members[value] : arena_format(&model->arena, "%" PRId64, value);
}

const char *model_time_text(Model *model, Rational time, bool has_unit) {
  static const char *const units[] = {"s", "ms", "us", "ns"};
  size_t unit = 0;
  has_unit = has_unit && time.numerator != 0;
  while (has_unit && unit + 1 < COUNT_OF(units) && llabs(time.numerator) < time.denominator) {
    Rational finer = rational_multiply(time, rational_integer(1000));
    if (!rational_is_valid(finer))
      break;
    time = finer;
    unit++;
  }
  Text text = {0};
  rational_write_decimal(&text, time);
  const char *result =
      arena_format(&model->arena, "%s%s", text_string(&text), has_unit ? units[unit] : "");
  text_free(&text);
  return result;
}
