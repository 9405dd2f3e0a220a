// Asking the solver about every state of a long chart would cost the chart's size each time. But a
// state can hold if one that follows it can, and can fail likewise, so few need to be asked about.
#include "monitor/untimed/scout.h"

#include "base/indices.h"
#include "monitor/untimed/cases.h"

// Scouting also visits states that are decided, and must leave room in the diagram.
enum { MOST_BRANCHES = 1 << 18 };
enum { SHALLOW = 32 };

typedef struct Place {
  Node residue;
  Indices sources;
  bool can_be[2];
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
    VECTOR_PUSH(&scout->places, (Place){residue});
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
  scout->cases++;
  return residue_after(scout->residues, scout->places.items[scout->current].residue,
                       (Oracle){count_answer, scout});
}

// With one result for every step, nothing is ever joined.
static uint32_t note_move(void *context, uint32_t residue) {
  Scout *scout = context;
  size_t target = place_of(scout, residue);
  VECTOR_PUSH(&scout->places.items[target].sources, scout->current);
  return 0;
}

static bool is_in_reach(void *context) {
  const Scout *scout = context;
  return scout->cases <= scout->reach.cases && scout->answers <= scout->reach.answers &&
         scout->referee->steps.count - scout->steps_before <= scout->reach.steps &&
         scout->residues->bdd.branches.count <= MOST_BRANCHES &&
         !budget_is_spent(scout->reach.budget);
}

static void spread(Place *places, size_t number, bool value) {
  if (places[number].can_be[value])
    return;
  places[number].can_be[value] = true;
  VECTOR_EACH (source, &places[number].sources)
    spread(places, *source, value);
}

static void find_what_can_be(Scout *scout, bool value) {
  Referee *referee = scout->referee;
  Place *places = scout->places.items;
  spread(places, value ? NODE_TRUE : NODE_FALSE, value);
  for (size_t i = scout->places.count; i-- > NODE_TRUE + 1;) {
    if (places[i].can_be[value])
      continue;
    if (scout->questions++ >= scout->reach.questions || !is_in_reach(scout))
      return;
    const Formula *formula = residue_formula(scout->residues, places[i].residue);
    formula = value ? formula : formula_not(referee->logic, formula);
    AnswerKind answer = referee_ask(referee, &formula, 1);
    if (answer == ANSWER_UNKNOWN)
      return;
    if (answer == ANSWER_SATISFIABLE)
      spread(places, i, value);
  }
}

Map scout_pending(Referee *referee, Residues *residues, Node start, Reach reach) {
  Scout scout = {referee, residues, reach, referee->steps.count};
  // So the constants are their own numbers.
  place_of(&scout, NODE_FALSE);
  place_of(&scout, NODE_TRUE);
  for (scout.current = place_of(&scout, start);
       scout.current < scout.places.count && scout.places.count <= reach.states &&
       is_in_reach(&scout);
       scout.current++)
    cases_split(referee, (Cases){ask, note_move, NULL, is_in_reach, &scout});
  // The moves that a full diagram gave are arbitrary.
  for (int value = 0; value < 2 && !residues->bdd.full; value++)
    find_what_can_be(&scout, value);
  Map pending = {0};
  VECTOR_EACH (place, &scout.places) {
    if (place->can_be[false] && place->can_be[true])
      map_add(&pending, key_pair(place->residue, 0));
    VECTOR_FREE(&place->sources);
  }
  VECTOR_FREE(&scout.places);
  map_free(&scout.numbers);
  return pending;
}
