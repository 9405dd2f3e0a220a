#include "monitor/untimed/scout.h"

#include "base/indices.h"
#include "monitor/untimed/cases.h"

// Scouting also visits states that are decided, and must leave room in the diagram.
enum { MOST_BRANCHES = 1 << 18 };
enum { SHALLOW = 32 };
// The constants are the first places, and so are their own numbers.
enum { FIRST_OPEN_PLACE = NODE_TRUE + 1 };

typedef struct Place {
  Node residue;
  Indices sources, targets;
  AnswerKind can_be[2]; // False and true. Unknown until it is found out.
} Place;

typedef struct Scout {
  Referee *referee;
  Residues *residues;
  Reach reach;
  size_t steps_before; // That the referee knew.
  VECTOR(Place) places;
  Map numbers; // By residue.
  size_t current;
  Oracle step;
  size_t cases, answers, questions;
} Scout;

bool scout_may_pay(const Formula *formula) {
  return (formula->features & (HAS_CHART | HAS_NEXT)) || formula->depth > SHALLOW;
}

static size_t place_of(Scout *scout, Node residue) {
  size_t number = scout->places.count;
  if (!map_get_index(&scout->numbers, key_pair(residue, 0), &number)) {
    map_put_index(&scout->numbers, key_pair(residue, 0), number);
    VECTOR_PUSH(&scout->places, (Place){residue, .can_be = {ANSWER_UNKNOWN, ANSWER_UNKNOWN}});
  }
  return number;
}

static bool count_answer(void *context, const Formula *proposition) {
  Scout *scout = context;
  scout->answers++;
  return oracle_holds(scout->step, proposition);
}

static uint32_t ask(void *context, Oracle step) {
  Scout *scout = context;
  scout->step = step;
  return residue_after(scout->residues, scout->places.items[scout->current].residue,
                       (Oracle){count_answer, scout, step.event});
}

// With one result for every step, nothing is ever joined.
static uint32_t note_move(void *context, uint32_t residue) {
  Scout *scout = context;
  size_t target = place_of(scout, residue);
  VECTOR_PUSH(&scout->places.items[target].sources, scout->current);
  VECTOR_PUSH(&scout->places.items[scout->current].targets, target);
  return 0;
}

static bool is_in_reach(const Scout *scout) {
  return scout->cases <= scout->reach.cases && scout->answers <= scout->reach.answers &&
         scout->referee->steps.count - scout->steps_before <= scout->reach.steps &&
         scout->residues->bdd.branches.count <= MOST_BRANCHES &&
         !budget_is_spent(scout->reach.budget);
}

static bool goes_on(void *context, size_t cases) {
  Scout *scout = context;
  scout->cases += cases;
  return is_in_reach(scout);
}

// Whether it found every place and every move.
static bool walk(Scout *scout, Node start) {
  place_of(scout, NODE_FALSE);
  place_of(scout, NODE_TRUE);
  place_of(scout, start);
  for (scout->current = FIRST_OPEN_PLACE; scout->current < scout->places.count; scout->current++) {
    if (scout->places.count - FIRST_OPEN_PLACE > scout->reach.states || !is_in_reach(scout))
      return false;
    cases_split(scout->referee, (Cases){ask, note_move, NULL, goes_on, scout});
  }
  return is_in_reach(scout) && !scout->residues->bdd.full;
}

static void scout_free(Scout *scout) {
  VECTOR_EACH (place, &scout->places) {
    VECTOR_FREE(&place->sources);
    VECTOR_FREE(&place->targets);
  }
  VECTOR_FREE(&scout->places);
  map_free(&scout->numbers);
}

bool scout_states(Referee *referee, Residues *residues, Node start, Reach reach, Nodes *states) {
  Scout scout = {referee, residues, reach, referee->steps.count};
  bool is_complete = walk(&scout, start);
  for (size_t number = FIRST_OPEN_PLACE; number < scout.places.count; number++)
    VECTOR_PUSH(states, scout.places.items[number].residue);
  scout_free(&scout);
  return is_complete;
}

// Asking the solver about every state of a long chart would cost the chart's size each time. But
// what a state can be, those before it can; and what it cannot be, those after it cannot.
static void spread(Place *places, size_t number, bool value, AnswerKind answer) {
  Place *place = &places[number];
  if (place->can_be[value] != ANSWER_UNKNOWN)
    return;
  place->can_be[value] = answer;
  VECTOR_EACH (other, answer == ANSWER_SATISFIABLE ? &place->sources : &place->targets)
    spread(places, *other, value, answer);
}

// A yes says most about a late state, and a no about an early one. So after a no from the back, it
// tries the front.
static void find_what_can_be(Scout *scout, bool value) {
  Referee *referee = scout->referee;
  Place *places = scout->places.items;
  spread(places, value ? NODE_TRUE : NODE_FALSE, value, ANSWER_SATISFIABLE);
  bool from_front = false;
  for (size_t front = FIRST_OPEN_PLACE, back = scout->places.count; front < back;) {
    size_t number = from_front ? front++ : --back;
    if (places[number].can_be[value] != ANSWER_UNKNOWN)
      continue;
    if (scout->questions++ >= scout->reach.questions || !is_in_reach(scout))
      return;
    const Formula *formula = residue_formula(scout->residues, places[number].residue);
    formula = value ? formula : formula_not(referee->logic, formula);
    AnswerKind answer = referee_ask(referee, &formula, 1);
    if (answer == ANSWER_UNKNOWN)
      return;
    spread(places, number, value, answer);
    from_front = !from_front && answer == ANSWER_UNSATISFIABLE;
  }
}

Map scout_pending(Referee *referee, Residues *residues, Node start, Reach reach) {
  Scout scout = {referee, residues, reach, referee->steps.count};
  walk(&scout, start);
  // The moves that a full diagram gave are arbitrary.
  for (int value = 0; value < 2 && !residues->bdd.full; value++)
    find_what_can_be(&scout, value);
  Map pending = {0};
  VECTOR_EACH (place, &scout.places)
    if (place->can_be[false] == ANSWER_SATISFIABLE && place->can_be[true] == ANSWER_SATISFIABLE)
      map_add(&pending, key_pair(place->residue, 0));
  scout_free(&scout);
  return pending;
}
