#include "solve/relay.h"

#include "logic/evaluate.h"
#include "solve/split.h"
#include "solve/turns.h"

enum { FEWEST_PARTS = 32, MOST_ORDERS = 3 };

// The conjuncts of the formulas, and for each the position of one that has it.
typedef struct Conjuncts {
  Formulas formulas;
  Indices origins;
  Map seen;
} Conjuncts;

static void add_conjuncts(Conjuncts *conjuncts, const Formula *formula, size_t origin) {
  if (!map_add(&conjuncts->seen, key_pointer(formula)))
    return;
  for (size_t i = 0; formula->kind == FORMULA_AND && i < formula->operand_count; i++)
    add_conjuncts(conjuncts, formula->operands[i], origin);
  if (formula->kind == FORMULA_AND)
    return;
  VECTOR_PUSH(&conjuncts->formulas, formula);
  VECTOR_PUSH(&conjuncts->origins, origin);
}

typedef struct Leg {
  Formulas formulas;
  Run *run;
} Leg;

typedef VECTOR(Leg) Legs;

// The first leg whose formulas the run breaks, or else their count.
static size_t first_broken(const Legs *legs, const Run *run, const Budget *budget) {
  Evaluator *evaluator = evaluator_new(run, budget);
  size_t broken = 0;
  for (bool holds = true; holds && broken < legs->count; broken += holds)
    VECTOR_EACH (formula, &legs->items[broken].formulas)
      holds = holds && evaluator_at(evaluator, *formula, 0) == TRUTH_TRUE;
  evaluator_delete(evaluator);
  return broken;
}

// A leg that breaks may have needed the first step, so gets it next time.
static Run *join(Legs *legs, const Variables *variables, const Budget *budget) {
  const Run **runs = NEW_ARRAY(const Run *, legs->count);
  Run *joint = NULL;
  for (size_t order = 0, broken = 1; order < MOST_ORDERS && broken && !joint; order++) {
    for (size_t i = 0; i < legs->count; i++)
      runs[i] = legs->items[i].run;
    joint = turns_join(runs, legs->count, variables);
    run_set_plain_durations(joint);
    broken = first_broken(legs, joint, budget);
    if (broken == legs->count)
      break;
    run_delete(joint);
    joint = NULL;
    Leg first = legs->items[0];
    legs->items[0] = legs->items[broken];
    legs->items[broken] = first;
  }
  free(runs);
  return joint;
}

// Any answer but a run is in positions of the question.
static Answer run_legs(const Conjuncts *conjuncts, const Split *split, RelayPart *solve,
                       void *context, const Budget *budget, Legs *legs) {
  VECTOR_EACH (part, split) {
    Leg leg = {0};
    VECTOR_EACH (position, part)
      VECTOR_PUSH(&leg.formulas, conjuncts->formulas.items[*position]);
    Answer answer = solve(context, &leg.formulas, budget);
    leg.run = answer.run ? turns_roll(answer.run) : NULL;
    VECTOR_PUSH(legs, leg);
    VECTOR_EACH (member, &answer.core)
      *member = conjuncts->origins.items[part->items[*member]];
    indices_sort_distinct(&answer.core);
    if (!answer.run)
      return answer;
    answer_free(&answer);
  }
  return (Answer){ANSWER_SATISFIABLE};
}

Answer relay_solve(Supports *supports, const Formulas *formulas, RelayPart *solve, void *context,
                   const Budget *budget) {
  Conjuncts conjuncts = {0};
  for (size_t i = 0; i < formulas->count; i++)
    add_conjuncts(&conjuncts, formulas->items[i], i);
  Split split = conjuncts.formulas.count < FEWEST_PARTS
                    ? (Split){0}
                    : split_loosely(supports, conjuncts.formulas.items, conjuncts.formulas.count);
  Legs legs = {0};
  Answer answer = split.count < FEWEST_PARTS
                      ? (Answer){0}
                      : run_legs(&conjuncts, &split, solve, context, budget, &legs);
  if (answer.kind == ANSWER_SATISFIABLE) {
    Variables variables = supports_union(supports, formulas->items, formulas->count);
    answer.run = join(&legs, &variables, budget);
    answer = answer.run ? answer : (Answer){0};
    VECTOR_FREE(&variables);
  }
  VECTOR_EACH (leg, &legs) {
    VECTOR_FREE(&leg->formulas);
    run_delete(leg->run);
  }
  VECTOR_FREE(&legs);
  split_free(&split);
  map_free(&conjuncts.seen);
  VECTOR_FREE(&conjuncts.origins);
  VECTOR_FREE(&conjuncts.formulas);
  return answer;
}
