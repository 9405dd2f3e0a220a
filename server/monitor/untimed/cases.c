#include "monitor/untimed/cases.h"

typedef struct Splitter {
  Referee *referee;
  Cases cases;
  Map values;          // By proposition.
  bool has_event;      // One is true, so the others need no value.
  Formulas literals;   // What the values say.
  const Formula *open; // The first that was asked about and has no value.
  bool stopped;
} Splitter;

static bool answer(void *context, const Formula *proposition) {
  Splitter *splitter = context;
  size_t value = false;
  if (!map_get_index(&splitter->values, key_pointer(proposition), &value) && !splitter->open &&
      !(splitter->has_event && formula_is_lone_event(proposition)))
    splitter->open = proposition;
  return value;
}

// While the values are `free`, those of atoms alone, any will do.
static uint32_t split(Splitter *splitter, bool free) {
  Cases cases = splitter->cases;
  splitter->stopped = !cases.goes_on(cases.context);
  if (splitter->stopped)
    return 0;
  splitter->open = NULL;
  uint32_t said = cases.ask(cases.context, (Oracle){answer, splitter});
  const Formula *open = splitter->open;
  if (!open)
    return cases.settle(cases.context, said);

  Referee *referee = splitter->referee;
  free &= open->kind == FORMULA_ATOM;
  bool had_event = splitter->has_event;
  uint32_t sides[2] = {0};
  int count = 0;
  for (size_t value = 0; value < 2 && !splitter->stopped; value++) {
    VECTOR_PUSH(&splitter->literals, value ? open : formula_not(referee->logic, open));
    map_put_index(&splitter->values, key_pointer(open), value);
    splitter->has_event = had_event || (value && formula_is_lone_event(open));
    if (free || referee_allows_step(referee, &splitter->literals))
      sides[count++] = split(splitter, free);
    splitter->literals.count--;
  }
  splitter->has_event = had_event;
  map_remove(&splitter->values, key_pointer(open));
  return count < 2 || sides[0] == sides[1] ? sides[0] : cases.join(cases.context, open, sides);
}

uint32_t cases_split(Referee *referee, Cases cases) {
  Splitter splitter = {referee, cases};
  uint32_t result = split(&splitter, true);
  VECTOR_FREE(&splitter.literals);
  map_free(&splitter.values);
  return result;
}
