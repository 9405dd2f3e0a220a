#include "monitor/untimed/cases.h"

// The solver is asked about more than so many propositions at once, as they may all be ruled out.
enum { FEW_PROPOSITIONS = 8 };
// Of n paths, one that is taken by tossing coins has k forks with a chance of at most n / 2^k. So
// if it has so many, the cases are all but sure to be countless, and need not be gone through.
enum { COUNTLESS_FORKS = 48, COUNTLESS = 1 << 24, CASES_BEFORE_TOSSING = 64 };

typedef struct Splitter {
  Referee *referee;
  Cases cases;
  Map values;           // By proposition.
  Formulas literals;    // What the values say, in the order asked.
  size_t free;          // So many of the first are of atoms, for which any values will do.
  const Formula *event; // One that is true, so the others need no value.
  size_t asked;
  bool stopped;
} Splitter;

static void splitter_free(Splitter *splitter) {
  VECTOR_FREE(&splitter->literals);
  map_free(&splitter->values);
}

// An open proposition is taken to be false.
static bool answer(void *context, const Formula *proposition) {
  Splitter *splitter = context;
  size_t value = false;
  if (map_get_index(&splitter->values, key_pointer(proposition), &value) ||
      (splitter->event && formula_is_lone_event(proposition)))
    return value;
  splitter->free += splitter->free == splitter->literals.count && proposition->kind == FORMULA_ATOM;
  map_put_index(&splitter->values, key_pointer(proposition), false);
  VECTOR_PUSH(&splitter->literals, formula_not(splitter->referee->logic, proposition));
  return false;
}

static uint32_t ask(Splitter *splitter) {
  return splitter->cases.ask(splitter->cases.context, (Oracle){answer, splitter, splitter->event});
}

static const Formula *proposition_at(const Splitter *splitter, size_t position) {
  const Formula *literal = splitter->literals.items[position];
  return literal->kind == FORMULA_NOT ? literal->operands[0] : literal;
}

static void keep_first(Splitter *splitter, size_t count) {
  while (splitter->literals.count > count)
    map_remove(&splitter->values,
               key_pointer(proposition_at(splitter, --splitter->literals.count)));
  splitter->free = splitter->free < count ? splitter->free : count;
}

// Forgets the values after it.
static void make_true(Splitter *splitter, size_t position) {
  const Formula *proposition = proposition_at(splitter, position);
  keep_first(splitter, position + 1);
  splitter->literals.items[position] = proposition;
  map_put_index(&splitter->values, key_pointer(proposition), true);
  if (formula_is_lone_event(proposition))
    splitter->event = proposition;
}

static bool allows_first(const Splitter *splitter, size_t count) {
  return count <= splitter->free ||
         referee_allows_step(splitter->referee, &(Formulas){splitter->literals.items, count});
}

// Whether one of these propositions can be true, after the literals before them.
static bool allows_any(Splitter *splitter, size_t start, size_t end) {
  if (end <= splitter->free)
    return true;
  Formulas propositions = {0};
  for (size_t i = start; i < end; i++)
    VECTOR_PUSH(&propositions, proposition_at(splitter, i));
  const Formula **literals = splitter->literals.items, *first = literals[start];
  literals[start] = formula_any(splitter->referee->logic, propositions.items, propositions.count);
  bool allows = referee_allows_step(splitter->referee, &(Formulas){literals, start + 1});
  literals[start] = first;
  VECTOR_FREE(&propositions);
  return allows;
}

// How many of the first literals go together, given that `low` do.
static size_t count_allowed(const Splitter *splitter, size_t low) {
  size_t high = splitter->literals.count;
  if (low == high || allows_first(splitter, high))
    return high;
  while (high - low > 1) {
    size_t middle = low + (high - low) / 2;
    *(allows_first(splitter, middle) ? &low : &high) = middle;
  }
  return low;
}

static bool are_countless(Referee *referee, Cases cases) {
  Splitter splitter = {referee, cases};
  size_t forks = 0;
  ask(&splitter);
  for (size_t at = 0;
       at < splitter.literals.count && forks < COUNTLESS_FORKS && at - forks < COUNTLESS_FORKS;
       at++) {
    bool can_fail = allows_first(&splitter, at + 1), can_hold = allows_any(&splitter, at, at + 1);
    forks += can_fail && can_hold;
    if (can_hold && (!can_fail || proposition_at(&splitter, at)->fingerprint.low % 2)) {
      make_true(&splitter, at);
      ask(&splitter);
    }
  }
  splitter_free(&splitter);
  return forks == COUNTLESS_FORKS;
}

static bool goes_on(Splitter *splitter, size_t cases) {
  splitter->stopped = splitter->stopped || !splitter->cases.goes_on(splitter->cases.context, cases);
  return !splitter->stopped;
}

static uint32_t split(Splitter *splitter);

// The result of the case in which the proposition is true. Forgets its value and the later ones.
static uint32_t split_if_true(Splitter *splitter, size_t position) {
  const Formula *event = splitter->event;
  make_true(splitter, position);
  uint32_t result = split(splitter);
  splitter->event = event;
  keep_first(splitter, position);
  return result;
}

// From the result of the case in which these propositions are all false, that of the case in which
// they are open.
static uint32_t reopen(Splitter *splitter, size_t start, size_t end, uint32_t result) {
  size_t count = end - start, middle = start + count / 2;
  if (!count || splitter->stopped ||
      ((count == 1 || count > FEW_PROPOSITIONS) && !allows_any(splitter, start, end)))
    return result;
  if (count > 1)
    return reopen(splitter, start, middle, reopen(splitter, middle, end, result));
  const Formula *proposition = proposition_at(splitter, start);
  uint32_t sides[] = {result, goes_on(splitter, 1) ? split_if_true(splitter, start) : 0};
  return splitter->stopped || sides[0] == sides[1]
             ? result
             : splitter->cases.join(splitter->cases.context, proposition, sides);
}

static uint32_t split(Splitter *splitter) {
  Cases cases = splitter->cases;
  bool is_countless =
      ++splitter->asked == CASES_BEFORE_TOSSING && are_countless(splitter->referee, cases);
  if (!goes_on(splitter, is_countless ? COUNTLESS : 1))
    return 0;
  size_t start = splitter->literals.count;
  uint32_t said = ask(splitter);
  size_t end = count_allowed(splitter, start);
  uint32_t result = end < splitter->literals.count ? split_if_true(splitter, end)
                                                   : cases.settle(cases.context, said);
  return reopen(splitter, start, end, result);
}

uint32_t cases_split(Referee *referee, Cases cases) {
  Splitter splitter = {referee, cases};
  uint32_t result = split(&splitter);
  splitter_free(&splitter);
  return result;
}
