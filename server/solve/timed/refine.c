#include "solve/timed/refine.h"

#include "solve/lower/ltl.h"
#include "solve/timed/explain.h"
#include "solve/timed/positions.h"
#include "solve/timed/pump.h"

enum { MOST_PUMPS = 24, MOST_DETOURS = 12, LONGEST_PUMPED_LESSON = 24 };

typedef struct Refinement {
  Engine *engine;
  Vocabulary *vocabulary;
  const Formulas *encoded;
  const Budget *budget;
  // Steer the engine away from words that taught nothing. They are not true of every run, so they
  // cannot be part of a proof.
  Formulas detours;
  size_t allowance; // For pumping the latest word.
  Answer answer;
  bool finished;
} Refinement;

static void finish(Refinement *refinement, Answer answer) {
  refinement->answer = answer;
  refinement->finished = true;
}

// Which facts hold at a position, and whether it lasts.
static const Formula *timing_at(Trace *trace, size_t position) {
  Logic *logic = trace->facts->logic;
  Formulas literals = {0};
  const Formula *instant = trace->facts->instant;
  VECTOR_PUSH(&literals, ltl_signed(logic, instant, trace_holds(trace, instant, position)));
  VECTOR_EACH (entry, trace->asked) {
    const Fact *fact = *entry;
    const Formula *found = (fact->to ? fact->to : fact->from)->found;
    if (trace_holds(trace, fact->atom, position))
      VECTOR_PUSH(&literals, fact->atom);
    if (formula_is_one_step(found))
      VECTOR_PUSH(&literals, ltl_signed(logic, found, trace_holds(trace, found, position)));
  }
  const Formula *result = formula_all(logic, literals.items, literals.count);
  VECTOR_FREE(&literals);
  return result;
}

// Asks for a word that in the end does without some position of this one's loop.
static void add_detour(Refinement *refinement, Trace *trace) {
  Logic *logic = trace->facts->logic;
  const Formula *detour = formula_constant(logic, false);
  for (size_t step = trace->word->loop; step < trace->word->step_count; step++) {
    const Formula *avoided = ltl_always(logic, formula_not(logic, timing_at(trace, step)));
    detour = formula_or(logic, detour, ltl_eventually(logic, avoided));
  }
  VECTOR_PUSH(&refinement->detours, detour);
  if (refinement->detours.count > MOST_DETOURS)
    finish(refinement, answer_unknown(UNKNOWN_FRAGMENT));
}

static size_t fact_count(const Constraints *cycle) {
  size_t count = 0;
  VECTOR_EACH (constraint, cycle)
    count += constraint->fact != NULL;
  return count;
}

static bool examine(Refinement *refinement, Run *word, const FactList *asked, size_t pumps);

static bool learn(Trace *trace, const Constraints *cycle, size_t pumps) {
  return (!pumps || fact_count(cycle) <= LONGEST_PUMPED_LESSON) &&
         learn_from_contradiction(trace, cycle);
}

// Learns from the contradictions that repeating a beat would not mend. If that leaves nothing to
// learn, tries the repetition; counting the beats by lemmas is the last resort.
static bool resolve(Refinement *refinement, Trace *trace, const Contradictions *contradictions,
                    size_t pumps) {
  bool learned = false, mendable = true;
  Beat fewest = {.copies = SIZE_MAX};
  VECTOR_EACH (cycle, contradictions) {
    Beat beat;
    if (!pump_find_beat(trace, cycle, refinement->encoded, &beat)) {
      learned |= learn(trace, cycle, pumps);
      mendable = false;
    } else if (beat.copies < fewest.copies) {
      // The innermost goes first: repeating a beat around it would copy its fault.
      fewest = beat;
    }
  }
  if (mendable && pumps < MOST_PUMPS) {
    size_t length = trace->word->step_count + fewest.copies * (fewest.end - fewest.start);
    if (length <= refinement->allowance)
      learned = examine(refinement, pump_repeat(trace, fewest), trace->asked, pumps + 1);
  }
  for (size_t i = 0; i < contradictions->count && !learned && !pumps && !refinement->finished; i++)
    learned = learn(trace, &contradictions->items[i], pumps);
  return learned;
}

// Takes the word over. True if it taught something.
static bool examine(Refinement *refinement, Run *word, const FactList *asked, size_t pumps) {
  Trace trace = trace_new(word, &refinement->vocabulary->facts, asked);
  Schedule schedule = schedule_trace(&trace, refinement->budget);
  if (!pumps)
    refinement->allowance = pump_allowance(&trace);
  bool learned = false;
  if (schedule.kind == SCHEDULE_FOUND)
    finish(refinement, (Answer){ANSWER_SATISFIABLE,
                                .run = run_of_schedule(refinement->vocabulary, &trace, &schedule)});
  else if (schedule.kind == SCHEDULE_IMPOSSIBLE)
    learned = resolve(refinement, &trace, &schedule.contradictions, pumps);
  if (!refinement->finished &&
      (schedule.kind == SCHEDULE_GAVE_UP || budget_is_spent(refinement->budget)))
    finish(refinement, answer_stopped(refinement->budget));
  if (!refinement->finished && !learned && !pumps)
    add_detour(refinement, &trace);
  schedule_free(&schedule);
  trace_free(&trace);
  return learned;
}

static void accept_proof(Refinement *refinement, Answer proof, size_t first_detour) {
  bool sound = !proof.core.count || VECTOR_LAST(&proof.core) < first_detour;
  while (proof.core.count && VECTOR_LAST(&proof.core) >= refinement->encoded->count)
    proof.core.count--;
  if (!sound)
    answer_free(&proof);
  finish(refinement, sound ? proof : answer_unknown(UNKNOWN_FRAGMENT));
}

static void try_word(Refinement *refinement) {
  Formulas question = {0};
  FactList asked = {0};
  VECTOR_EACH (formula, refinement->encoded)
    VECTOR_PUSH(&question, *formula);
  facts_collect(&refinement->vocabulary->facts, refinement->encoded, &question, &asked);
  size_t first_detour = question.count;
  VECTOR_EACH (detour, &refinement->detours)
    VECTOR_PUSH(&question, *detour);

  Answer answer =
      engine_solve(refinement->engine, question.items, question.count, refinement->budget);
  if (answer.kind == ANSWER_SATISFIABLE)
    examine(refinement, answer.run, &asked, 0);
  else if (answer.kind == ANSWER_UNSATISFIABLE)
    accept_proof(refinement, answer, first_detour);
  else
    finish(refinement, answer);
  VECTOR_FREE(&asked);
  VECTOR_FREE(&question);
}

Answer refine(Engine *engine, Vocabulary *vocabulary, const Formulas *encoded, size_t most_words,
              const Budget *budget) {
  Refinement refinement = {engine, vocabulary, encoded, budget,
                           .answer = answer_unknown(UNKNOWN_FRAGMENT)};
  for (size_t words = 0; words < most_words && !refinement.finished; words++)
    try_word(&refinement);
  VECTOR_FREE(&refinement.detours);
  return refinement.answer;
}
