#include "check/ask/probes.h"

#include "logic/comparison.h"

enum { LARGEST_SCALE = 62 };

static uint64_t offset_of(const Variable *variable, int64_t value) {
  return (uint64_t)value - (uint64_t)variable->low;
}

Probe probe_at(const Variable *variable, unsigned scale, int64_t value) {
  return (Probe){variable, true, scale, offset_of(variable, value) >> scale};
}

MapKey probe_key(Probe probe) {
  return key_pair((uint64_t)probe.variable->id << 8 | (probe.is_test + probe.scale), probe.block);
}

int64_t probe_reading(Probe probe, int64_t value) {
  return probe.is_test ? probe_at(probe.variable, probe.scale, value).block == probe.block : value;
}

// Inclusive. An end that nothing has bounded is the least or greatest integer.
typedef struct Range {
  const Variable *variable;
  int64_t low, high;
} Range;

static void add_range(Range range, Probes *probes) {
  const Variable *variable = range.variable;
  int64_t low = range.low > variable->low ? range.low : variable->low;
  int64_t high = range.high < variable->high ? range.high : variable->high;
  while (low <= high) {
    unsigned scale = 0;
    while (scale < LARGEST_SCALE && !(offset_of(variable, low) >> scale & 1) &&
           ((uint64_t)2 << scale) - 1 <= (uint64_t)high - (uint64_t)low)
      scale++;
    VECTOR_PUSH(probes, probe_at(variable, scale, low));
    int64_t last = low + (((int64_t)1 << scale) - 1);
    if (last == high)
      return;
    low = last + 1;
  }
}

static bool is_plain(const Comparison *comparison) {
  return comparison->count == 1 &&
         (comparison->summands[0].factor == 1 || comparison->summands[0].factor == -1);
}

static void add_comparison(const Comparison *comparison, Probes *probes) {
  if (is_plain(comparison) &&
      (comparison->relation == RELATION_EQUAL || comparison->relation == RELATION_NOT_EQUAL)) {
    int64_t value = comparison->bound * comparison->summands[0].factor;
    add_range((Range){comparison->summands[0].variable, value, value}, probes);
    return;
  }
  for (size_t i = 0; i < comparison->count; i++)
    VECTOR_PUSH(probes, (Probe){comparison->summands[i].variable});
}

// The values for which an operand leaves its `and` or `or` to the others. Without a variable unless
// it bounds one on one side.
static Range half_of(const Formula *junction, const Formula *operand) {
  bool is_negated = operand->kind == FORMULA_NOT;
  operand = is_negated ? operand->operands[0] : operand;
  if (operand->kind != FORMULA_COMPARE || !is_plain(operand->comparison))
    return (Range){0};
  Relation relation = operand->comparison->relation;
  relation = is_negated != (junction->kind == FORMULA_OR) ? relation_negated(relation) : relation;
  bool has_below = relation_holds(relation, -1), has_above = relation_holds(relation, 1);
  if (has_below == has_above)
    return (Range){0};
  Summand summand = operand->comparison->summands[0];
  int64_t inwards = relation_holds(relation, 0) ? 0 : has_below ? -1 : 1;
  int64_t end = (operand->comparison->bound + inwards) * summand.factor;
  return has_below == (summand.factor > 0) ? (Range){summand.variable, INT64_MIN, end}
                                           : (Range){summand.variable, end, INT64_MAX};
}

typedef struct Walk {
  Map seen;
  Probes probes;
} Walk;

static void visit(Walk *walk, const Formula *formula);

// Bounds on both sides of one variable, next to each other, are one test.
static void visit_junction(Walk *walk, const Formula *junction) {
  for (size_t i = 0; i < junction->operand_count; i++) {
    Range one = half_of(junction, junction->operands[i]), other = {0};
    if (one.variable && i + 1 < junction->operand_count)
      other = half_of(junction, junction->operands[i + 1]);
    bool is_lower = one.high == INT64_MAX;
    if (!other.variable || other.variable != one.variable ||
        is_lower == (other.high == INT64_MAX)) {
      visit(walk, junction->operands[i]);
      continue;
    }
    add_range(
        (Range){one.variable, is_lower ? one.low : other.low, is_lower ? other.high : one.high},
        &walk->probes);
    i++;
  }
}

static void visit(Walk *walk, const Formula *formula) {
  if (!map_add(&walk->seen, key_pointer(formula)))
    return;
  if (formula->kind == FORMULA_ATOM)
    VECTOR_PUSH(&walk->probes, (Probe){formula->variable});
  else if (formula->kind == FORMULA_COMPARE)
    add_comparison(formula->comparison, &walk->probes);
  else if (formula->kind == FORMULA_AND || formula->kind == FORMULA_OR)
    visit_junction(walk, formula);
  else
    for (size_t i = 0; i < formula->operand_count; i++)
      visit(walk, formula->operands[i]);
}

Probes probes_of(const Formula *formula) {
  Walk walk = {0};
  visit(&walk, formula);
  map_free(&walk.seen);
  return walk.probes;
}
