// Asking the solver about every state of a long chart would cost the chart's size each time. But a
// state can hold if one that follows it can, and can fail likewise, so few need to be asked about.
#include "export/c/scout.h"

#include "base/indices.h"

// Scouting also visits states that are decided, and must leave room in the diagram.
enum { MOST_BRANCHES = 1 << 18 };

typedef struct Place {
  Node residue;
  Indices sources;
  bool can_be[2];
} Place;

typedef struct Scout {
  CTables *tables;
  Residues *residues;
  VECTOR(Place) places;
  Map numbers; // By residue.
  size_t current;
} Scout;

static size_t place_of(Scout *scout, Node residue) {
  size_t number = scout->places.count;
  if (!map_get_index(&scout->numbers, key_pair(residue, 0), &number)) {
    map_put_index(&scout->numbers, key_pair(residue, 0), number);
    VECTOR_PUSH(&scout->places, (Place){residue});
  }
  return number;
}

static uint32_t ask(void *context, Oracle step) {
  Scout *scout = context;
  return residue_after(scout->residues, scout->places.items[scout->current].residue, step);
}

// With one result for every step, the tree has no fork and so adds nothing to the tables.
static uint32_t note_move(void *context, uint32_t residue) {
  Scout *scout = context;
  size_t target = place_of(scout, residue);
  VECTOR_PUSH(&scout->places.items[target].sources, scout->current);
  if (scout->residues->bdd.branches.count > MOST_BRANCHES)
    scout->tables->failure = C_FAILURE_SIZE;
  return 0;
}

static void spread(Place *places, size_t number, bool value) {
  if (places[number].can_be[value])
    return;
  places[number].can_be[value] = true;
  VECTOR_EACH (source, &places[number].sources)
    spread(places, *source, value);
}

static void find_what_can_be(Scout *scout, bool value) {
  Referee *referee = &scout->tables->referee;
  Place *places = scout->places.items;
  spread(places, value ? NODE_TRUE : NODE_FALSE, value);
  for (size_t i = scout->places.count; i-- > NODE_TRUE + 1;) {
    if (places[i].can_be[value])
      continue;
    const Formula *formula = residue_formula(scout->residues, places[i].residue);
    formula = value ? formula : formula_not(referee->logic, formula);
    AnswerKind answer = referee_ask(referee, &formula, 1);
    if (answer == ANSWER_UNKNOWN)
      return;
    if (answer == ANSWER_SATISFIABLE)
      spread(places, i, value);
  }
}

Map c_scout(CTables *tables, Residues *residues, Node start) {
  Scout scout = {tables, residues};
  // So the constants are their own numbers.
  place_of(&scout, NODE_FALSE);
  place_of(&scout, NODE_TRUE);
  for (scout.current = place_of(&scout, start);
       scout.current < scout.places.count && scout.places.count <= C_MOST_STATES &&
       !tables->failure;
       scout.current++)
    c_tree(tables, (CQuestion){ask, note_move, &scout});
  for (int value = 0; value < 2 && !tables->failure; value++)
    find_what_can_be(&scout, value);
  // The automaton may fit where the look ahead did not.
  tables->failure = C_FAILURE_NONE;
  tables->paths = 0;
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
