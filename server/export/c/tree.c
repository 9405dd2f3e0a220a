// Turns a computation that asks about a step into a decision tree.
#include "export/c/tables.h"
#include "monitor/untimed/cases.h"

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
} Grower;

static uint32_t ask(void *context, Oracle step) {
  CQuestion question = ((Grower *)context)->question;
  return question.ask(question.context, step);
}

static CTree add_leaf(void *context, uint32_t answer) {
  CQuestion question = ((Grower *)context)->question;
  return question.result ? 2 * question.result(question.context, answer) : answer;
}

static CTree add_fork(void *context, const Formula *proposition, const CTree *next) {
  CTables *tables = ((Grower *)context)->tables;
  CFork fork = {c_proposition(tables, proposition), {next[0], next[1]}};
  MapKey key = key_pair(fork.proposition, (uint64_t)next[0] << 32 | next[1]);
  size_t number = tables->forks.count;
  if (!map_get_index(&tables->fork_numbers, key, &number)) {
    map_put_index(&tables->fork_numbers, key, number);
    VECTOR_PUSH(&tables->forks, fork);
  }
  return (CTree)number * 2 + 1;
}

static bool goes_on(void *context, size_t cases) {
  CTables *tables = ((Grower *)context)->tables;
  tables->paths += cases;
  if (!tables->failure && tables->paths > C_MOST_PATHS)
    tables->failure = C_FAILURE_SIZE;
  if (!tables->failure && budget_is_spent(tables->budget))
    tables->failure = C_FAILURE_BUDGET;
  return !tables->failure;
}

CTree c_tree(CTables *tables, CQuestion question) {
  return cases_split(&tables->referee,
                     (Cases){ask, add_leaf, add_fork, goes_on, &(Grower){tables, question}});
}
