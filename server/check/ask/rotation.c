#include "check/ask/rotation.h"

#include "check/ask/merge.h"
#include "check/ask/users.h"

enum { WIDEST_MENDED = 8 };

// A formula that alone is broken, and how the run came to that.
typedef struct Turn {
  size_t broken;
  size_t tried;     // Of the changes that might mend it.
  size_t column;    // That was changed, but for the first turn.
  RunColumn before; // Owned.
} Turn;

typedef struct Rotation {
  Oracle *oracle;
  Users users;
  Run *run; // Lists every variable.
  bool *is_needed;
  VECTOR(Turn) turns;
} Rotation;

// What the column may become: idle, true throughout, or the same as another of the formula's.
static bool propose(const Run *run, const Variables *own, size_t changed, size_t way,
                    RunColumn *column) {
  const Variable *variable = own->items[changed];
  if (!way)
    return true;
  const Variable *other = own->items[way - 1];
  if (variable->kind != VARIABLE_BOOLEAN || !variable_is_boolean(other))
    return false;
  RunChange at_once = {0, true};
  RunColumn model = other == variable ? (RunColumn){&at_once, 1} : run_changes(run, other);
  VECTOR_EACH (change, &model)
    VECTOR_PUSH(column, *change);
  return true;
}

// Of the variable's users, the only one that is broken; SIZE_MAX if there is no such one, or if
// that is still the one to be mended.
static size_t only_broken(Rotation *rotation, const Variable *variable, size_t mended) {
  const Formula *const *formulas = rotation->users.formulas.items;
  Indices users = users_of(&rotation->users, variable);
  Evaluator *evaluator = evaluator_new(rotation->run, &rotation->oracle->budget);
  size_t broken = SIZE_MAX,
         flaws = evaluator_at(evaluator, formulas[mended], 0) == TRUTH_TRUE ? 0 : 2;
  for (size_t i = 0; i < users.count && flaws < 2; i++)
    if (evaluator_at(evaluator, formulas[users.items[i]], 0) != TRUTH_TRUE) {
      broken = users.items[i];
      flaws++;
    }
  evaluator_delete(evaluator);
  return flaws == 1 ? broken : SIZE_MAX;
}

static void restore(Run *run, Turn turn) {
  VECTOR_FREE(&run->columns[turn.column]);
  run->columns[turn.column] = turn.before;
}

// Tries the next change of the latest turn, and takes that turn back if there is none.
static void go_on(Rotation *rotation) {
  Turn *turn = &VECTOR_LAST(&rotation->turns);
  const Variables *own =
      supports_of(rotation->users.supports, rotation->users.formulas.items[turn->broken]);
  if (own->count > WIDEST_MENDED || turn->tried == own->count * (own->count + 1)) {
    if (rotation->turns.count > 1)
      restore(rotation->run, *turn);
    rotation->turns.count--;
    return;
  }
  size_t changed = turn->tried % own->count, way = turn->tried++ / own->count;
  const Variable *variable = own->items[changed];
  RunColumn column = {0};
  if (users_share_widely(&rotation->users, variable) ||
      !propose(rotation->run, own, changed, way, &column))
    return;
  Turn next = {0};
  run_column(rotation->run, variable, &next.column);
  next.before = rotation->run->columns[next.column];
  rotation->run->columns[next.column] = column;
  next.broken = only_broken(rotation, variable, turn->broken);
  if (next.broken == SIZE_MAX || rotation->is_needed[next.broken]) {
    restore(rotation->run, next);
    return;
  }
  rotation->is_needed[next.broken] = true;
  VECTOR_PUSH(&rotation->turns, next);
}

// Of all the formulas but one, over the variables of all. NULL if there is none.
static Run *run_without(Oracle *oracle, Question question, size_t position) {
  Formulas rest = {0};
  for (size_t i = 0; i < question.count; i++)
    if (i != position)
      VECTOR_PUSH(&rest, question.formulas[i]);
  Doubt doubt = oracle->doubt;
  Reply reply = oracle_ask(oracle, (Question){rest.items, rest.count, question.near});
  oracle->doubt = doubt;
  Run *run = reply.sample ? merge_confine(reply.sample->run, &oracle->supports, question.formulas,
                                          question.count)
                          : NULL;
  reply_free(&reply);
  VECTOR_FREE(&rest);
  return run;
}

Indices rotation_find_needed(Oracle *oracle, Question question, size_t first) {
  Indices needed = {0};
  Run *run = run_without(oracle, question, first);
  if (!run)
    return needed;
  Formulas formulas = {(const Formula **)question.formulas, question.count};
  Rotation rotation = {oracle, users_new(&oracle->supports, &formulas, &oracle->budget), run,
                       NEW_ARRAY(bool, question.count)};
  rotation.is_needed[first] = true;
  VECTOR_PUSH(&rotation.turns, (Turn){first});
  while (rotation.turns.count && !budget_is_spent(&oracle->budget))
    go_on(&rotation);
  for (size_t i = 0; i < question.count; i++)
    if (rotation.is_needed[i])
      VECTOR_PUSH(&needed, i);
  VECTOR_EACH (turn, &rotation.turns)
    VECTOR_FREE(&turn->before);
  VECTOR_FREE(&rotation.turns);
  free(rotation.is_needed);
  users_free(&rotation.users);
  run_delete(run);
  return needed;
}
