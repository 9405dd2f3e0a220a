#include "logic/comparison.h"

#include <inttypes.h>

static const struct {
  const char *symbol;
  Relation negated, mirrored;
} relations[] = {
    [RELATION_EQUAL] = {"==", RELATION_NOT_EQUAL, RELATION_EQUAL},
    [RELATION_NOT_EQUAL] = {"!=", RELATION_EQUAL, RELATION_NOT_EQUAL},
    [RELATION_LESS] = {"<", RELATION_AT_LEAST, RELATION_GREATER},
    [RELATION_AT_MOST] = {"<=", RELATION_GREATER, RELATION_AT_LEAST},
    [RELATION_GREATER] = {">", RELATION_AT_MOST, RELATION_LESS},
    [RELATION_AT_LEAST] = {">=", RELATION_LESS, RELATION_AT_MOST},
};

Relation relation_negated(Relation relation) {
  return relations[relation].negated;
}

// The summands whose factor has this sign. False if there are none.
static bool write_side(Text *out, const Comparison *comparison, int sign,
                       const Spelling *spelling) {
  size_t count = 0;
  for (size_t i = 0; i < comparison->count; i++) {
    const Variable *variable = comparison->summands[i].variable;
    int64_t factor = comparison->summands[i].factor * sign;
    if (factor <= 0)
      continue;
    text_add(out, count++ ? " + " : "");
    if (factor != 1)
      text_format(out, "%" PRId64 " * ", factor);
    text_add(out, spelling ? spelling->signal(spelling->context, variable) : variable->name);
  }
  return count;
}

void comparison_write(Text *out, const Comparison *comparison, bool negated,
                      const Spelling *spelling) {
  const Variable *first = comparison->count ? comparison->summands[0].variable : NULL;
  int sign = first && comparison->summands[0].factor < 0 ? -1 : 1;
  Relation relation = negated ? relation_negated(comparison->relation) : comparison->relation;
  int64_t bound = comparison->bound * sign;
  text_add(out, write_side(out, comparison, sign, spelling) ? "" : "0");
  text_format(out, " %s ", relations[sign < 0 ? relations[relation].mirrored : relation].symbol);
  if (write_side(out, comparison, -sign, spelling)) {
    if (bound)
      text_format(out, " %c %" PRId64, bound < 0 ? '-' : '+', bound < 0 ? -bound : bound);
  } else if (first && first->kind == VARIABLE_ENUM && bound >= 0 && bound <= first->high) {
    const char *member = first->members[bound];
    text_add(out, spelling ? spelling->member(spelling->context, member) : member);
  } else {
    text_format(out, "%" PRId64, bound);
  }
}

void proposition_write(Text *out, const Formula *proposition) {
  if (proposition->kind == FORMULA_ATOM)
    text_add(out, proposition->variable->name);
  else
    comparison_write(out, proposition->comparison, false, NULL);
}
