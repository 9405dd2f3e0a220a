// The code that reads a row. Each connective gets a variable of its own, so shared parts are
// written once and no expression nests.
#include "export/c/writer.h"
#include "logic/support.h"

#include <inttypes.h>

void c_write_checks(CWriter *writer, Text *out) {
  Formulas formulas = {0};
  for (size_t i = 0; i < writer->count; i++)
    VECTOR_PUSH(&formulas, writer->instances[i]->formula);
  Variables needed = formula_support(formulas.items, formulas.count);
  VECTOR_EACH (signal, &needed)
    if ((*signal)->kind == VARIABLE_ENUM || (*signal)->kind == VARIABLE_INTEGER)
      text_format(out, "  fits = fits && @p_within_(row->s_%s, %" PRId64 ", %" PRId64 ");\n",
                  c_names_spell(&writer->signals, (*signal)->name), (*signal)->low,
                  (*signal)->high);
  VECTOR_FREE(&needed);
  VECTOR_FREE(&formulas);
}

typedef struct Coder {
  CWriter *writer;
  Text *out;
  Map numbers; // Of the variable that holds a formula.
} Coder;

static void write_operand(Coder *coder, const Formula *formula) {
  const Variable *variable = formula->kind == FORMULA_ATOM ? formula->variable : NULL;
  size_t number = 0;
  if (map_get_index(&coder->numbers, key_pointer(formula), &number))
    text_format(coder->out, "v%zu", number);
  else if (variable)
    text_format(coder->out, "row->s_%s", c_names_spell(&coder->writer->signals, variable->name));
  else
    text_add(coder->out, formula->kind == FORMULA_TRUE ? "true" : "false");
}

static void write_comparison(Coder *coder, const Comparison *comparison, size_t number) {
  static const char *const relations[] = {"==", "!=", "<", "<=", ">", ">="};
  text_format(coder->out, "  const int64_t sum%zu = %s", number, comparison->count ? "" : "0");
  for (size_t i = 0; i < comparison->count; i++) {
    const Summand *summand = &comparison->summands[i];
    text_add(coder->out, i ? " + (int64_t)" : "(int64_t)");
    if (summand->factor != 1)
      text_format(coder->out, "%" PRId64 " * ", summand->factor);
    text_format(coder->out, "row->s_%s",
                c_names_spell(&coder->writer->signals, summand->variable->name));
  }
  text_format(coder->out, ";\n  const bool v%zu = sum%zu %s %" PRId64, number, number,
              relations[comparison->relation], comparison->bound);
}

// `f iff f` is written as `true`, since compilers warn of comparing a thing with itself.
static void declare(Coder *coder, const Formula *formula) {
  bool is_event = formula_is_lone_event(formula);
  if ((!formula->operand_count && formula->kind != FORMULA_COMPARE && !is_event) ||
      map_has(&coder->numbers, key_pointer(formula)) || c_is_cancelled(coder->writer))
    return;
  bool is_trivial = formula->kind == FORMULA_IFF && formula->operands[0] == formula->operands[1];
  size_t count = is_trivial ? 0 : formula->operand_count;
  for (size_t i = 0; i < count; i++)
    declare(coder, formula->operands[i]);
  size_t number = coder->numbers.count;
  if (formula->kind == FORMULA_COMPARE)
    write_comparison(coder, formula->comparison, number);
  else
    text_format(coder->out, "  const bool v%zu = %s", number,
                is_trivial                     ? "true"
                : formula->kind == FORMULA_NOT ? "!"
                                               : "");
  if (is_event)
    text_format(coder->out, "row->event == @P_EVENT_%s",
                c_names_spell(&coder->writer->events, formula->variable->name));
  const char *link = formula->kind == FORMULA_AND  ? " && "
                     : formula->kind == FORMULA_OR ? " || "
                                                   : " == ";
  for (size_t i = 0; i < count; i++) {
    text_add(coder->out, i ? link : "");
    write_operand(coder, formula->operands[i]);
  }
  text_add(coder->out, ";\n");
  map_put_index(&coder->numbers, key_pointer(formula), number);
}

void c_write_propositions(CWriter *writer, Text *out) {
  const Formulas *propositions = &writer->tables->propositions;
  Coder coder = {writer, out};
  for (size_t i = 0; i < propositions->count && !c_is_cancelled(writer); i++) {
    const Formula *proposition = propositions->items[i];
    if (proposition->kind == FORMULA_ATOM && proposition->variable->auxiliary)
      continue;
    declare(&coder, proposition);
    text_format(out, "  holds[%zu] = ", i);
    write_operand(&coder, proposition);
    text_add(out, ";\n");
  }
  map_free(&coder.numbers);
}
