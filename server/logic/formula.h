// Formulas after names, indices and quantifiers are gone. They are immutable and shared: within
// one Logic, equal formulas are the same pointer. They know nothing of source text.
//
// The constructors fold only Boolean constants and double negation. Anything more would be wrong
// in a context without points, where even `eventually true` is false, or would change which
// formulas count as events.
#pragma once

#include "base/indices.h"
#include "logic/chart.h"
#include "logic/logic.h"
#include "logic/window.h"

typedef enum FormulaKind {
  FORMULA_FALSE,
  FORMULA_TRUE,
  FORMULA_ATOM,       // `variable`: a Boolean signal or an event.
  FORMULA_COMPARE,    // `comparison`
  FORMULA_NOT,        // One operand.
  FORMULA_AND,        // Two or more.
  FORMULA_OR,         // Two or more.
  FORMULA_IFF,        // Two.
  FORMULA_EVENTUALLY, // One, and `window` unless NULL. `always f` is `not eventually not f`.
  FORMULA_INTERVAL,   // `interval`. The operands are the targets as written, then the body.
  FORMULA_DURING,     // One, and `window`.
  FORMULA_DURATION,   // `duration`
  // These four read whole steps. They never stand inside an interval or a window.
  FORMULA_CHART,      // `chart`. The operands are its labels, constraints and named event.
  FORMULA_NEXT,       // One.
  FORMULA_UNTIL,      // Two.
  FORMULA_WEAK_UNTIL, // Two.
} FormulaKind;

typedef enum Relation {
  RELATION_EQUAL,
  RELATION_NOT_EQUAL,
  RELATION_LESS,
  RELATION_AT_MOST,
  RELATION_GREATER,
  RELATION_AT_LEAST,
} Relation;

typedef struct Summand {
  int64_t factor;
  const Variable *variable;
} Summand;

// sum(factor * variable) RELATION bound. The sum is empty if its signals cancelled out; that is
// still false in a context without points. Whoever builds one makes sure that no partial sum,
// with or without the bound, can exceed 2^62 in size.
typedef struct Comparison {
  const Summand *summands;
  size_t count;
  Relation relation;
  int64_t bound;
} Comparison;

typedef struct Search {
  const Formula *target;
  const Window *window; // Or NULL.
  bool strong;          // `must`
  bool steps_past;      // A left search of `after` whose target is an event.
} Search;

typedef enum IntervalEnd { END_NONE, END_TO, END_BEFORE, END_UNTIL } IntervalEnd;

typedef struct Interval {
  const Search *left, *right; // END_UNTIL has one weak right search, END_NONE has none.
  size_t left_count, right_count;
  IntervalEnd end;
  bool nonempty;
  const Formula *body;
} Interval;

typedef struct DurationBound {
  Relation relation;
  Rational time;
} DurationBound;

// What a formula or any of its operands contains.
enum {
  HAS_TEMPORAL = 1 << 0, // Not a formula of one step.
  HAS_TIME = 1 << 1,     // A window or `duration`.
  HAS_INTERVAL = 1 << 2,
  HAS_CHART = 1 << 3,
  HAS_NEXT = 1 << 4,
  HAS_EVENT = 1 << 5,
};

typedef enum Folded { FOLDED_FALSE, FOLDED_TRUE, FOLDED_OPEN } Folded;

struct Formula {
  FormulaKind kind;
  uint32_t id;    // Dense within the Logic; operands have smaller ids.
  uint32_t depth; // 1 for a leaf.
  uint8_t features;
  uint8_t without_events;  // The Folded value when the events under its connectives are false.
  Fingerprint fingerprint; // Equal for equal formulas, across analyses too.
  const Formula *const *operands;
  size_t operand_count;
  union {
    const Variable *variable;
    const Comparison *comparison;
    const Window *window;
    const Interval *interval;
    const DurationBound *duration;
    const Chart *chart;
  };
};

typedef VECTOR(const Formula *) Formulas;
typedef VECTOR(const Variable *) Variables;

// The caller frees the vector.
Formulas formulas_at(const Formulas *formulas, const Indices *positions);

// Every constructor copies what it is given, and the Logic owns the result.
const Formula *formula_constant(Logic *logic, bool value);
const Formula *formula_atom(Logic *logic, const Variable *variable);
const Formula *formula_compare(Logic *logic, const Comparison *comparison);
// That the variable, of any kind, has the value.
const Formula *formula_has_value(Logic *logic, const Variable *variable, int64_t value);
const Formula *formula_not(Logic *logic, const Formula *operand);
const Formula *formula_all(Logic *logic, const Formula *const *operands, size_t count);
const Formula *formula_any(Logic *logic, const Formula *const *operands, size_t count);
const Formula *formula_and(Logic *logic, const Formula *left, const Formula *right);
const Formula *formula_or(Logic *logic, const Formula *left, const Formula *right);
const Formula *formula_implies(Logic *logic, const Formula *left, const Formula *right);
const Formula *formula_iff(Logic *logic, const Formula *left, const Formula *right);
const Formula *formula_eventually(Logic *logic, const Formula *operand, const Window *window);
const Formula *formula_always(Logic *logic, const Formula *operand, const Window *window);
const Formula *formula_upon(Logic *logic, const Formula *trigger, const Formula *body);
const Formula *formula_interval(Logic *logic, const Interval *interval);
const Formula *formula_during(Logic *logic, const Window *window, const Formula *body);
const Formula *formula_duration(Logic *logic, Relation relation, Rational time);
const Formula *formula_chart(Logic *logic, const Chart *chart);
// What a chart formula asks of one thread at the node. Its cost does not depend on the chart's
// size.
const Formula *formula_thread(Logic *logic, const Formula *chart, int node);
const Formula *formula_next(Logic *logic, const Formula *operand);
const Formula *formula_until(Logic *logic, const Formula *left, const Formula *right);
const Formula *formula_weak_until(Logic *logic, const Formula *left, const Formula *right);
// The same operator on as many other operands.
const Formula *formula_with_operands(Logic *logic, const Formula *formula,
                                     const Formula *const *operands);

static inline bool formula_is_one_step(const Formula *formula) {
  return !(formula->features & HAS_TEMPORAL);
}
static inline bool formula_is_timed(const Formula *formula) {
  return formula->features & HAS_TIME;
}
static inline bool formula_is_clocked(const Formula *formula) {
  return formula->features & (HAS_EVENT | HAS_TIME);
}
static inline bool formula_is_lone_event(const Formula *formula) {
  return formula->kind == FORMULA_ATOM && formula->variable->kind == VARIABLE_EVENT;
}
static inline bool formula_is_event(const Formula *formula) {
  return formula->without_events == FOLDED_FALSE;
}

// `order` is negative, zero or positive as the left side is below, at or above the right.
bool relation_holds(Relation relation, int order);
