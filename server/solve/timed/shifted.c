#include "solve/timed/shifted.h"

#include "solve/lower/interval.h"
#include "solve/lower/ltl.h"
#include "solve/lower/pointless.h"
#include "solve/timed/approximate.h"
#include "solve/timed/delays.h"

// A timer is an atom that first holds a fixed delay after some time. Which time is told by an
// owner: a place's point, the anchor, or one of the slots that instances take turns to use.
typedef struct Timer {
  const Formula *rings;
  const Formula *is_set; // At the time it runs from.
} Timer;

static const Formula *constant_in_phase(void *data, const Context *phase) {
  (void)phase;
  return *(const Formula **)data;
}

// Rings at the first position with that delay or, if `past`, at the first with a longer one.
static Timer timer_of(Encoding *encoding, MapKey owner, Rational delay, bool past) {
  Vocabulary *vocabulary = encoding->vocabulary;
  Logic *logic = encoding->lowering->logic;
  MapKey key =
      fingerprint_join(owner, key_pair((uint64_t)delay.numerator, (uint64_t)delay.denominator));
  key = fingerprint_word(key, past);
  const Formula *rings = map_get(&vocabulary->timers, key);
  if (!rings) {
    rings = logic_fresh_atom(logic);
    map_put(&vocabulary->timers, key, rings);
  }
  const Formula *silent = formula_not(logic, rings), *about_to = ltl_next(logic, rings);
  const Formula *moment = past ? about_to : rings;
  const Locator *locator = locator_first(&vocabulary->facts.locators, encoding->lowering, NULL,
                                         (Sought){constant_in_phase, &moment});
  const Formula *lasts = formula_not(logic, vocabulary->facts.instant);
  const Formula *conditions[3];
  conditions[0] =
      ltl_until(logic, silent, formula_all(logic, (const Formula *[]){silent, lasts, about_to}, 3));
  conditions[1] = delay_from_point(encoding, locator, RELATION_AT_LEAST, delay);
  conditions[2] = delay_from_point(encoding, locator, RELATION_AT_MOST, delay);
  return (Timer){rings, formula_all(logic, conditions, 3)};
}

typedef struct Shift {
  Lowering *lowering;
  const Formula *rings, *body;
  Place place;
} Shift;

static const Formula *rings_in_phase(void *data, const Context *phase) {
  (void)phase;
  return ((const Shift *)data)->rings;
}

static const Formula *body_in_phase(void *data, const Context *phase) {
  Shift shift = *(const Shift *)data;
  shift.place.context = phase;
  return lower_at(shift.lowering, shift.body, shift.place);
}

// The exact encoding at a point, given the timers of one owner.
static const Formula *with_timers(Encoding *encoding, const Formula *formula, Place place,
                                  MapKey owner) {
  Lowering *lowering = encoding->lowering;
  Logic *logic = lowering->logic;
  const Window *window = formula->window;
  Shift shift = {lowering, NULL, formula->operands[0], place_found(place, formula, 0)};
  const Formula *set = formula_constant(logic, true);
  if (formula->kind == FORMULA_EVENTUALLY) {
    Window rest = {RATIONAL_ZERO, rational_subtract(window->high, window->low), window->end};
    lowering->failed |= !rational_is_valid(rest.high);
    shift.body = formula_eventually(logic, shift.body, &rest);
  } else if (window->end != WINDOW_ENDLESS) {
    Timer end = timer_of(encoding, owner, window->high, window->end == WINDOW_CLOSED);
    shift.place.context =
        context_cut(lowering, place.context, end.rings, window->end == WINDOW_CLOSED);
    set = end.is_set;
  }
  if (rational_sign(window->low) == 0)
    return formula_and(logic, set, lower_at(lowering, shift.body, shift.place));
  Timer start = timer_of(encoding, owner, window->low, false);
  shift.rings = start.rings;
  Scan scan = {rings_in_phase, body_in_phase, &shift,
               value_without_points(lowering, shift.body) == place.want};
  return formula_all(
      logic,
      (const Formula *[]){set, start.is_set, context_scan(lowering, shift.place.context, scan)}, 3);
}

static const Formula *loosely(Encoding *encoding, const Formula *formula, Place place) {
  Logic *logic = encoding->lowering->logic;
  const Formula *refutation =
      sufficient_condition(encoding->lowering, formula, !place.want, encoding->effort);
  const Formula *necessary =
      lower_at(encoding->lowering, refutation, (Place){place.context, false, place.layer});
  if (place.layer == LAYER_INTERIOR)
    return necessary;
  const Formula *anchor = encoding->vocabulary->anchor;
  const Formula *exact = with_timers(encoding, formula, place, key_pair(MANY_POINTS, 0));
  return formula_and(logic, necessary, formula_implies(logic, anchor, exact));
}

static const Formula *tightly(Encoding *encoding, const Formula *formula, Place place) {
  const Formula *sufficient =
      sufficient_condition(encoding->lowering, formula, place.want, encoding->effort);
  const Formula *result =
      lower_at(encoding->lowering, sufficient, (Place){place.context, true, place.layer});
  for (size_t slot = 0; place.layer == LAYER_POINT && slot <= encoding->effort; slot++) {
    MapKey owner = fingerprint_word(formula->fingerprint, slot);
    result =
        formula_or(encoding->lowering->logic, result, with_timers(encoding, formula, place, owner));
  }
  return result;
}

const Formula *encode_two_ended(Encoding *encoding, const Formula *formula, Place place) {
  if (place.point != MANY_POINTS)
    return with_timers(encoding, formula, place, key_pair(place.point, 0));
  return (encoding->side == SIDE_LOOSE ? loosely : tightly)(encoding, formula, place);
}

const Formula *encode_during(Encoding *encoding, const Formula *formula, Place place) {
  const Formula *simpler = without_during(encoding->lowering->logic, formula);
  return simpler ? lower_at(encoding->lowering, simpler, place)
                 : encode_two_ended(encoding, formula, place);
}
