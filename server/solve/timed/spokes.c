#include "solve/timed/spokes.h"

#include "logic/condense.h"
#include "logic/evaluate.h"
#include "solve/split.h"
#include "solve/timed/overlay.h"
#include "solve/timed/slacken.h"

enum { FEWEST_SPOKES = 6, MOST_DRIVERS = 2, FEWEST_TIED = 3, TIED_SHARE = 8 };

typedef struct Wheel {
  PartMemory *memory;
  Logic *logic;
  const Formulas *formulas;
  SolvePart *solve;
  void *context;
  const Budget *budget;
  Map hubs;
  Voices voices;         // The axle comes first, and alone moves the hubs.
  const Rational *times; // Of its steps.
  Arena arena;
} Wheel;

// The caller frees the vector.
static Variables variables_of(const Wheel *wheel, const Formulas *formulas) {
  return supports_union(&wheel->memory->supports, formulas->items, formulas->count);
}

static void find_hubs(Wheel *wheel, const Split *split) {
  Map seen = {0};
  VECTOR_EACH (part, split) {
    Formulas formulas = formulas_at(wheel->formulas, part);
    Variables variables = variables_of(wheel, &formulas);
    VECTOR_EACH (variable, &variables)
      if (!map_add(&seen, key_pointer(*variable)))
        map_add(&wheel->hubs, key_pointer(*variable));
    VECTOR_FREE(&variables);
    VECTOR_FREE(&formulas);
  }
  map_free(&seen);
}

// Those that are hubs, or the others. The caller frees the vector.
static Variables sift(const Wheel *wheel, const Formulas *formulas, bool hubs) {
  Variables variables = variables_of(wheel, formulas);
  size_t kept = 0;
  for (size_t i = 0; i < variables.count; i++)
    if (map_has(&wheel->hubs, key_pointer(variables.items[i])) == hubs)
      variables.items[kept++] = variables.items[i];
  variables.count = kept;
  return variables;
}

// Empties the parts that are over hubs alone, and the first few that need something to happen.
// Returns the positions of their formulas.
static Indices take_axle(const Wheel *wheel, Split *split) {
  Run *idle = run_new(NULL, 0, 1, 0);
  Indices axle = {0};
  size_t drivers = 0;
  VECTOR_EACH (part, split) {
    Formulas formulas = formulas_at(wheel->formulas, part);
    Variables own = sift(wheel, &formulas, false);
    bool drives = own.count && drivers < MOST_DRIVERS &&
                  evaluate_all(formulas.items, formulas.count, idle, wheel->budget) != TRUTH_TRUE;
    drivers += drives;
    while ((drives || !own.count) && part->count)
      VECTOR_PUSH(&axle, VECTOR_POP(part));
    VECTOR_FREE(&own);
    VECTOR_FREE(&formulas);
  }
  run_delete(idle);
  indices_sort_distinct(&axle);
  return axle;
}

// Some of what the hub does on the axle: that it stands still, or when it first comes.
static const Formula *pin(const Wheel *wheel, const Variable *hub) {
  Logic *logic = wheel->logic;
  const Run *axle = wheel->voices.items[0].run;
  if (!run_moves(axle, hub))
    return formula_always(logic, formula_has_value(logic, hub, run_value(axle, 0, hub)), NULL);
  RunColumn changes = run_changes(axle, hub);
  const Formula *comes = formula_has_value(logic, hub, changes.items[0].value);
  Rational time = wheel->times[changes.items[0].step];
  if (!rational_is_valid(time))
    return formula_constant(logic, true);
  const Formula *pinned =
      formula_eventually(logic, comes, &(Window){RATIONAL_ZERO, time, WINDOW_CLOSED});
  if (rational_sign(time))
    pinned = formula_and(logic, pinned,
                         formula_always(logic, formula_not(logic, comes),
                                        &(Window){RATIONAL_ZERO, time, WINDOW_OPEN}));
  if (changes.count > 1 || run_moves_after(&changes, axle->loop))
    return pinned;
  const Formula *stays = formula_implies(logic, comes, formula_always(logic, comes, NULL));
  return formula_and(logic, pinned, formula_always(logic, stays, NULL));
}

// Takes the formulas. The answer's run goes to the voice.
static Answer add_voice(Wheel *wheel, Formulas formulas) {
  Answer answer = {ANSWER_SATISFIABLE};
  if (formulas.count)
    answer = solve_by_parts(wheel->memory, &formulas, wheel->solve, wheel->context, wheel->budget);
  else
    answer.run = run_new(NULL, 0, 1, 0);
  VECTOR_PUSH(&wheel->voices, (Voice){answer.run, formulas});
  answer.run = NULL;
  return answer;
}

static bool add_spoke(Wheel *wheel, const Indices *part) {
  Formulas formulas = formulas_at(wheel->formulas, part);
  Variables hubs = sift(wheel, &formulas, true);
  VECTOR_EACH (hub, &hubs)
    VECTOR_PUSH(&formulas, pin(wheel, *hub));
  VECTOR_FREE(&hubs);
  Answer answer = add_voice(wheel, formulas);
  answer_free(&answer);
  return VECTOR_LAST(&wheel->voices).run;
}

static void leave_hubs_to_axle(const Wheel *wheel, Voice *spoke) {
  for (size_t column = 0; column < spoke->run->variable_count; column++)
    if (map_has(&wheel->hubs, key_pointer(spoke->run->variables[column])))
      VECTOR_FREE(&spoke->run->columns[column]);
}

// NULL if some spoke has no run, or they do not go together.
static Run *turn(Wheel *wheel, const Split *spokes) {
  Voices *voices = &wheel->voices;
  wheel->times = condense_times(voices->items[0].run, &wheel->arena);
  VECTOR_EACH (part, spokes)
    if (part->count && !add_spoke(wheel, part))
      return NULL;
  slacken(voices->items, voices->count, wheel->budget);
  for (size_t i = 1; i < voices->count; i++)
    leave_hubs_to_axle(wheel, &voices->items[i]);
  Variables variables = variables_of(wheel, wheel->formulas);
  Run *run = voices_play(voices, overlay_runs, &variables, wheel->budget);
  VECTOR_FREE(&variables);
  return run;
}

static Answer solve_wheel(Wheel *wheel, Split *split) {
  find_hubs(wheel, split);
  Indices axle = take_axle(wheel, split);
  Answer answer = {0};
  if (axle.count <= wheel->formulas->count / 2)
    answer = add_voice(wheel, formulas_at(wheel->formulas, &axle));
  VECTOR_EACH (member, &answer.core)
    *member = axle.items[*member];
  VECTOR_FREE(&axle);
  if (answer.kind == ANSWER_SATISFIABLE && !(answer.run = turn(wheel, split)))
    return (Answer){0};
  return answer;
}

Answer spokes_solve(PartMemory *memory, Logic *logic, const Formulas *formulas, SolvePart *solve,
                    void *context, const Budget *budget) {
  if (formulas->count < FEWEST_SPOKES)
    return (Answer){0};
  Split split = split_loosely(&memory->supports, formulas->items, formulas->count,
                              FEWEST_TIED + formulas->count / TIED_SHARE);
  Wheel wheel = {memory, logic, formulas, solve, context, budget};
  Answer answer = split.count < FEWEST_SPOKES ? (Answer){0} : solve_wheel(&wheel, &split);
  voices_free(&wheel.voices);
  map_free(&wheel.hubs);
  arena_free(&wheel.arena);
  split_free(&split);
  return answer;
}
