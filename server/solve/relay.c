#include "solve/relay.h"

#include "solve/split.h"
#include "solve/turns.h"
#include "solve/voice.h"

enum { FEWEST_PARTS = 32 };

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

static Run *in_turns(const Run *const *runs, size_t count, const Variables *variables) {
  Run *joint = turns_join(runs, count, variables);
  run_set_plain_durations(joint);
  return joint;
}

// Takes the run. A shared signal that moves in every turn makes the run long for each of its users,
// so it is held at its first value other than the default, if they allow that.
static Run *calmed(Run *joint, const Voices *voices, const Budget *budget) {
  Run *calm = run_copy(joint);
  bool differs = false;
  for (size_t column = 0; column < calm->variable_count; column++)
    if (calm->columns[column].count >= FEWEST_PARTS &&
        calm->variables[column]->kind != VARIABLE_EVENT) {
      run_hold(calm, column, 0, calm->columns[column].items[0].value);
      differs = true;
    }
  bool holds =
      differs && voices_satisfied(voices->items, voices->count, calm, budget) == voices->count;
  run_delete(holds ? joint : calm);
  return holds ? calm : joint;
}

// Any answer but a run is in positions of the question.
static Answer solve_parts(const Conjuncts *conjuncts, const Split *split, RelayPart *solve,
                          void *context, const Budget *budget, Voices *voices) {
  VECTOR_EACH (part, split) {
    Voice voice = {0};
    VECTOR_EACH (position, part)
      VECTOR_PUSH(&voice.formulas, conjuncts->formulas.items[*position]);
    Answer answer = solve(context, &voice.formulas, budget);
    voice.run = answer.run ? turns_roll(answer.run) : NULL;
    VECTOR_PUSH(voices, voice);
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
                    : split_loosely(supports, conjuncts.formulas.items, conjuncts.formulas.count,
                                    SPLIT_USUAL_TIE);
  Voices voices = {0};
  Answer answer = split.count < FEWEST_PARTS
                      ? (Answer){0}
                      : solve_parts(&conjuncts, &split, solve, context, budget, &voices);
  if (answer.kind == ANSWER_SATISFIABLE) {
    Variables variables = supports_union(supports, formulas->items, formulas->count);
    Run *joint = voices_play(&voices, in_turns, &variables, budget);
    answer =
        joint ? (Answer){ANSWER_SATISFIABLE, .run = calmed(joint, &voices, budget)} : (Answer){0};
    VECTOR_FREE(&variables);
  }
  voices_free(&voices);
  split_free(&split);
  map_free(&conjuncts.seen);
  VECTOR_FREE(&conjuncts.origins);
  VECTOR_FREE(&conjuncts.formulas);
  return answer;
}
