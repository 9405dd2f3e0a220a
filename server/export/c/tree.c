// Turns a computation that asks about a step into a decision tree. It is run on a partial step, and
// the first proposition that the step leaves open becomes a fork.
#include "export/c/tables.h"

enum { MOST_PATHS = 1 << 17 };

uint32_t c_proposition(CTables *tables, const Formula *proposition) {
  size_t number = tables->propositions.count;
  if (!map_get_index(&tables->proposition_numbers, key_pointer(proposition), &number)) {
    map_put_index(&tables->proposition_numbers, key_pointer(proposition), number);
    VECTOR_PUSH(&tables->propositions, proposition);
  }
  return (uint32_t)number;
}

typedef struct Grower {
  CTables *tables;
  CQuestion question;
  Map values;          // By proposition.
  bool has_event;      // One is true, so the others need no value.
  Formulas literals;   // What the values say.
  const Formula *open; // The first that was asked about and has no value.
} Grower;

static bool answer(void *context, const Formula *proposition) {
  Grower *grower = context;
  size_t value = false;
  if (!map_get_index(&grower->values, key_pointer(proposition), &value) && !grower->open &&
      !(grower->has_event && formula_is_lone_event(proposition)))
    grower->open = proposition;
  return value;
}

static bool is_possible(CTables *tables, const Formulas *literals) {
  const Formula *step = formula_all(tables->referee.logic, literals->items, literals->count);
  size_t possible = 0;
  if (!map_get_index(&tables->possible, key_pointer(step), &possible)) {
    possible = referee_ask(&tables->referee, &step, 1) != ANSWER_UNSATISFIABLE;
    map_put_index(&tables->possible, key_pointer(step), possible);
  }
  return possible;
}

static CTree add_fork(CTables *tables, const Formula *proposition, const CTree *next) {
  CFork fork = {c_proposition(tables, proposition), {next[0], next[1]}};
  MapKey key = key_pair(fork.proposition, (uint64_t)next[0] << 32 | next[1]);
  size_t number = tables->forks.count;
  if (!map_get_index(&tables->fork_numbers, key, &number)) {
    map_put_index(&tables->fork_numbers, key, number);
    VECTOR_PUSH(&tables->forks, fork);
  }
  return (CTree)number * 2 + 1;
}

// While the values are `free`, those of atoms alone, any will do.
static CTree grow(Grower *grower, bool free) {
  CTables *tables = grower->tables;
  if (!tables->failure && ++tables->paths > MOST_PATHS)
    tables->failure = C_FAILURE_SIZE;
  if (!tables->failure && budget_is_spent(tables->budget))
    tables->failure = C_FAILURE_BUDGET;
  if (tables->failure)
    return 0;
  CQuestion question = grower->question;
  grower->open = NULL;
  uint32_t said = question.ask(question.context, (Oracle){answer, grower});
  const Formula *open = grower->open;
  if (!open)
    return 2 * (question.result ? question.result(question.context, said) : said);

  Logic *logic = tables->referee.logic;
  free &= open->kind == FORMULA_ATOM;
  bool had_event = grower->has_event;
  CTree next[2] = {0};
  int count = 0;
  for (size_t value = 0; value < 2 && !tables->failure; value++) {
    VECTOR_PUSH(&grower->literals, value ? open : formula_not(logic, open));
    map_put_index(&grower->values, key_pointer(open), value);
    grower->has_event = had_event || (value && formula_is_lone_event(open));
    if (free || is_possible(tables, &grower->literals))
      next[count++] = grow(grower, free);
    grower->literals.count--;
  }
  grower->has_event = had_event;
  map_remove(&grower->values, key_pointer(open));
  return count < 2 || next[0] == next[1] ? next[0] : add_fork(tables, open, next);
}

CTree c_tree(CTables *tables, CQuestion question) {
  Grower grower = {tables, question};
  CTree tree = grow(&grower, true);
  VECTOR_FREE(&grower.literals);
  map_free(&grower.values);
  return tree;
}
