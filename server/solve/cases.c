#include "solve/cases.h"

#include "base/lists.h"
#include "solve/replay.h"
#include "solve/split.h"

enum { FEWEST_CASES = 32 };
// The first case may be hard where another is easy, so with fewer the solver is left to choose.
enum { FEWEST_TO_TRY_FIRST = 512 };
// All the cases together may take up this many times the formulas of the question.
enum { MOST_REPEATS = 8 };

// The formulas beside the goal, in parts that share only widely used variables.
typedef struct Premises {
  Supports *supports;
  const Formula *const *formulas;
  Split parts;
  Lists by_variable; // The parts that mention it.
  Indices common;    // The parts that have no variable of their own.
} Premises;

static Indices parts_with(const Premises *premises, const Variable *variable) {
  return lists_get(&premises->by_variable, key_pointer(variable));
}

static Premises premises_new(Supports *supports, const Formula *const *formulas, size_t count) {
  Premises premises = {supports, formulas,
                       split_loosely(supports, formulas, count, SPLIT_USUAL_TIE)};
  for (size_t part = 0; part < premises.parts.count; part++)
    VECTOR_EACH (position, &premises.parts.items[part]) {
      const Variables *variables = supports_of(supports, formulas[*position]);
      VECTOR_EACH (variable, variables)
        lists_add(&premises.by_variable, key_pointer(*variable), part);
    }
  for (size_t part = 0; part < premises.parts.count; part++) {
    const Variables *variables =
        supports_of(supports, formulas[premises.parts.items[part].items[0]]);
    bool has_own = false;
    VECTOR_EACH (variable, variables)
      has_own |= parts_with(&premises, *variable).count == 1;
    if (!has_own)
      VECTOR_PUSH(&premises.common, part);
  }
  return premises;
}

// Their positions. The caller frees them.
static Indices premises_around(const Premises *premises, const Formula *formula) {
  Indices parts = {0}, positions = {0};
  VECTOR_EACH (part, &premises->common)
    VECTOR_PUSH(&parts, *part);
  const Variables *variables = supports_of(premises->supports, formula);
  VECTOR_EACH (variable, variables)
    if (parts_with(premises, *variable).count == 1)
      VECTOR_PUSH(&parts, parts_with(premises, *variable).items[0]);
  indices_sort_distinct(&parts);
  VECTOR_EACH (part, &parts)
    VECTOR_EACH (position, &premises->parts.items[*part])
      VECTOR_PUSH(&positions, *position);
  VECTOR_FREE(&parts);
  return positions;
}

// Adds the positions of the premises that refute the case, counted from 1. False if they do not.
static bool refute(const Premises *premises, const Formula *goal, const Indices *around,
                   SolveCase *solve, void *context, const Budget *budget, Indices *core) {
  Formulas asked = {0};
  VECTOR_PUSH(&asked, goal);
  VECTOR_EACH (position, around)
    VECTOR_PUSH(&asked, premises->formulas[*position]);
  Answer answer = solve(context, &asked, budget);
  bool is_refuted = answer.kind == ANSWER_UNSATISFIABLE;
  VECTOR_EACH (member, &answer.core)
    VECTOR_PUSH(core, *member ? around->items[*member - 1] + 1 : 0);
  answer_free(&answer);
  VECTOR_FREE(&asked);
  return is_refuted;
}

// The formula whose operands give the cases of the goal, or NULL if it has too few.
static const Formula *junction_of(const Formulas *formulas) {
  const Formula *goal = formulas->count ? formulas->items[0] : NULL;
  bool is_denial = goal && goal->kind == FORMULA_NOT;
  const Formula *junction = is_denial ? goal->operands[0] : goal;
  bool has_cases = junction && junction->kind == (is_denial ? FORMULA_AND : FORMULA_OR);
  return has_cases && junction->operand_count >= FEWEST_CASES ? junction : NULL;
}

static const Formula *case_of(Logic *logic, const Formula *junction, size_t number) {
  const Formula *operand = junction->operands[number];
  return junction->kind == FORMULA_AND ? formula_not(logic, operand) : operand;
}

static Answer meet_first(Logic *logic, const Formula *junction, const Formulas *formulas,
                         SolveCase *solve, void *context, const Budget *budget) {
  Formulas asked = {0};
  for (size_t i = 0; i < formulas->count; i++)
    VECTOR_PUSH(&asked, i ? formulas->items[i] : case_of(logic, junction, 0));
  Answer answer = solve(context, &asked, budget);
  if (answer.kind != ANSWER_SATISFIABLE)
    answer_free(&answer);
  VECTOR_FREE(&asked);
  return answer_replayed(answer, formulas->items, formulas->count, UNKNOWN_INTERNAL, budget);
}

Answer cases_solve(Supports *supports, Logic *logic, const Formulas *formulas, SolveCase *solve,
                   void *context, const Budget *budget) {
  const Formula *junction = junction_of(formulas);
  if (!junction)
    return (Answer){0};
  if (formulas->count <= FEWEST_CASES)
    return junction->operand_count < FEWEST_TO_TRY_FIRST
               ? (Answer){0}
               : meet_first(logic, junction, formulas, solve, context, budget);

  Premises premises = premises_new(supports, formulas->items + 1, formulas->count - 1);
  Answer answer = {ANSWER_UNSATISFIABLE};
  size_t room = MOST_REPEATS * formulas->count;
  for (size_t i = 0; i < junction->operand_count && answer.kind == ANSWER_UNSATISFIABLE; i++) {
    const Formula *one = case_of(logic, junction, i);
    Indices around = premises_around(&premises, one);
    if (around.count > room || around.count > formulas->count / 2 ||
        !refute(&premises, one, &around, solve, context, budget, &answer.core))
      answer_free(&answer);
    room -= around.count;
    VECTOR_FREE(&around);
  }
  indices_sort_distinct(&answer.core);
  split_free(&premises.parts);
  lists_free(&premises.by_variable);
  VECTOR_FREE(&premises.common);
  return answer;
}
