#include "monitor/words.h"

#include "logic/comparison.h"

enum { LONGEST_TEXT = 160 };

typedef struct Writer {
  Text *out;
  size_t limit;
  bool has_units;
} Writer;

static void write_formula(Writer writer, const Formula *formula, bool negated, bool nested);

static void write_window(Writer writer, const Window *window, bool always) {
  text_add(writer.out, always ? " for " : " within ");
  bool is_bare = !window->low.numerator && window->end == (always ? WINDOW_OPEN : WINDOW_CLOSED);
  if (!is_bare) {
    text_add_char(writer.out, '[');
    words_write_time(writer.out, ticks_of(window->low), writer.has_units);
    text_add(writer.out, window->end == WINDOW_ENDLESS ? ", inf" : ", ");
  }
  if (window->end != WINDOW_ENDLESS)
    words_write_time(writer.out, ticks_of(window->high), writer.has_units);
  text_add(writer.out, is_bare ? "" : window->end == WINDOW_CLOSED ? "]" : ")");
}

static void write_operator(Writer writer, const Formula *formula, bool negated) {
  if (formula->kind == FORMULA_EVENTUALLY) {
    text_add(writer.out, negated ? "always " : "eventually ");
    write_formula(writer, formula->operands[0], negated, true);
    if (formula->window)
      write_window(writer, formula->window, negated);
    return;
  }
  bool is_iff = formula->kind == FORMULA_IFF;
  const char *word = is_iff                                      ? " iff "
                     : (formula->kind == FORMULA_AND) != negated ? " and "
                                                                 : " or ";
  for (size_t i = 0; i < formula->operand_count; i++) {
    text_add(writer.out, i ? word : "");
    bool is_cut = writer.out->length > writer.limit;
    write_formula(writer, formula->operands[i], negated && !(is_iff && i == 0), true);
    if (is_cut)
      return;
  }
}

static void write_formula(Writer writer, const Formula *formula, bool negated, bool nested) {
  switch (writer.out->length > writer.limit ? FORMULA_INTERVAL : formula->kind) {
  case FORMULA_FALSE:
  case FORMULA_TRUE:
    text_add(writer.out, (formula->kind == FORMULA_TRUE) != negated ? "true" : "false");
    break;
  case FORMULA_ATOM:
    text_format(writer.out, "%s%s", negated ? "not " : "", formula->variable->name);
    break;
  case FORMULA_COMPARE:
    comparison_write(writer.out, formula->comparison, negated, NULL);
    break;
  case FORMULA_NOT:
    write_formula(writer, formula->operands[0], !negated, nested);
    break;
  case FORMULA_AND:
  case FORMULA_OR:
  case FORMULA_IFF:
  case FORMULA_EVENTUALLY:
    text_add(writer.out, nested ? "(" : "");
    write_operator(writer, formula, negated);
    text_add(writer.out, nested ? ")" : "");
    break;
  default:
    text_add(writer.out, "...");
  }
}

void words_write_formula(Text *out, const Formula *formula, bool negated, bool has_units) {
  write_formula((Writer){out, out->length + LONGEST_TEXT, has_units}, formula, negated, false);
}

void words_write_time(Text *out, Ticks time, bool has_units) {
  static const char *const units[] = {"s", "ms", "us", "ns"};
  size_t unit = 0;
  for (; has_units && time > 0 && time < TICKS_PER_UNIT && unit + 1 < COUNT_OF(units); unit++)
    time *= 1000;
  rational_write_decimal(out, ticks_as_rational(time));
  text_add(out, has_units ? units[unit] : "");
}
