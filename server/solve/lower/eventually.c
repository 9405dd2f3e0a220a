#include "solve/lower/eventually.h"

#include "solve/lower/context.h"
#include "solve/lower/interval.h"
#include "solve/lower/ltl.h"

typedef struct Operand {
  Lowering *lowering;
  const Formula *formula;
  Place place;
} Operand;

// The interval, if the operand is true only where that interval's first search succeeds. Such a
// search need not run: `eventually` reaches every point that it could find.
static const Formula *leading_interval(const Formula *operand) {
  bool negated = operand->kind == FORMULA_NOT;
  const Formula *formula = negated ? operand->operands[0] : operand;
  if (formula->kind != FORMULA_INTERVAL)
    return NULL;
  const Interval *interval = formula->interval;
  bool searches_first = interval->left_count && interval->end != END_BEFORE;
  return searches_first && !interval->left->window && interval->left->strong != negated ? formula
                                                                                        : NULL;
}

static const Formula *operand_at(const Operand *operand, const Context *phase, Layer layer) {
  Lowering *lowering = operand->lowering;
  Place place = operand->place;
  place.context = phase;
  place.layer = layer;
  const Formula *interval = leading_interval(operand->formula);
  if (!interval)
    return lower_at(lowering, operand->formula, place);
  const Formula *target = lower_exactly(lowering, interval->interval->left->target, phase);
  place.want = place.want == (interval == operand->formula);
  const Formula *rest = lower_interval_from_here(lowering, interval, place);
  return (operand->place.want ? formula_and : formula_implies)(lowering->logic, target, rest);
}

// A point is witness enough: a position can always be split to put one inside a stretch.
static const Formula *witness_in_phase(void *data, const Context *phase) {
  return operand_at(data, phase, LAYER_POINT);
}

static const Formula *exception_in_phase(void *data, const Context *phase) {
  const Operand *operand = data;
  Logic *logic = operand->lowering->logic;
  const Formula *point = operand_at(operand, phase, LAYER_POINT);
  const Formula *interior = operand_at(operand, phase, LAYER_INTERIOR);
  return formula_not(logic, lower_both_layers(operand->lowering, phase, point, interior));
}

static const Formula *false_in_phase(void *data, const Context *phase) {
  (void)phase;
  return formula_constant(((const Operand *)data)->lowering->logic, false);
}

const Formula *lower_eventually(Lowering *lowering, const Formula *formula, Place place) {
  Logic *logic = lowering->logic;
  Operand operand = {lowering, formula->operands[0], place_found(place, formula, 0)};
  if (!formula_is_timed(formula)) {
    // Written as a negated weak until, both polarities come out lean.
    Scan never = {witness_in_phase, false_in_phase, &operand, true};
    return formula_not(logic, context_scan(lowering, place.context, never));
  }
  if (!place.want)
    operand.place.point = MANY_POINTS;
  Scan scan = place.want ? (Scan){witness_in_phase, NULL, &operand, false}
                         : (Scan){exception_in_phase, false_in_phase, &operand, true};
  const Formula *from_point = context_scan(lowering, place.context, scan);
  if (place.layer == LAYER_POINT)
    return from_point;
  const Formula *here = operand_at(&operand, place.context, LAYER_INTERIOR);
  return (place.want ? formula_or : formula_and)(logic, here, ltl_next(logic, from_point));
}
