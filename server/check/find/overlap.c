// Labels that ask for different events, or for different values of one signal, cannot overlap. The
// solver would learn that pair by pair, so the formula leaves those pairs out.
#include "check/find/overlap.h"

#include "logic/cue.h"

// Labels of one family and different values exclude each other.
typedef struct Label {
  const Formula *formula;
  int64_t family, value;
  size_t exit;
} Label;

enum { FAMILY_NONE = -2, FAMILY_EVENTS = -1 };

static Label label_of(const Chart *chart, size_t exit, Cue cue) {
  const Formula *formula = chart->exits[exit].label;
  if (!cue.variable || cue.variable->kind == VARIABLE_BOOLEAN)
    return (Label){formula, FAMILY_NONE, 0, exit};
  return cue.variable->kind == VARIABLE_EVENT
             ? (Label){formula, FAMILY_EVENTS, cue.variable->id, exit}
             : (Label){formula, cue.variable->id, cue.value, exit};
}

static int by_cue(const void *a, const void *b) {
  const Label *left = a, *right = b;
  if (left->family != right->family)
    return left->family < right->family ? -1 : 1;
  if (left->value != right->value)
    return left->value < right->value ? -1 : 1;
  return (left->exit > right->exit) - (left->exit < right->exit);
}

// 2 for different families, 1 for different values, else 0.
static int difference(const Label *one, const Label *other) {
  return one->family != other->family ? 2 : one->value != other->value;
}

// Near the middle, where neighbours differ as much as the first and the last do.
static size_t best_cut(const Label *labels, size_t count) {
  int wanted = difference(labels, labels + count - 1);
  size_t below = count / 2, above = below;
  while (below > 1 && difference(labels + below - 1, labels + below) < wanted)
    below--;
  while (above + 1 < count && difference(labels + above - 1, labels + above) < wanted)
    above++;
  return difference(labels + below - 1, labels + below) < wanted ? above : below;
}

typedef struct Tally {
  const Formula *one, *two; // At least so many of them hold.
} Tally;

static Tally tally(Logic *logic, const Label *labels, size_t count) {
  if (count == 1)
    return (Tally){labels->formula, formula_constant(logic, false)};
  size_t cut = best_cut(labels, count);
  Tally left = tally(logic, labels, cut), right = tally(logic, labels + cut, count - cut);
  const Formula *two = formula_or(logic, left.two, right.two);
  if (difference(labels, labels + count - 1) != 1)
    two = formula_or(logic, two, formula_and(logic, left.one, right.one));
  return (Tally){formula_or(logic, left.one, right.one), two};
}

const Formula *overlap_formula(Logic *logic, const Chart *chart, const size_t *exits,
                               size_t count) {
  Cue *cues = cues_of_exits(chart, exits, count);
  Label *labels = NEW_ARRAY(Label, count);
  for (size_t i = 0; i < count; i++)
    labels[i] = label_of(chart, exits[i], cues[i]);
  qsort(labels, count, sizeof *labels, by_cue);
  const Formula *two = tally(logic, labels, count).two;
  free(labels);
  free(cues);
  return two;
}
