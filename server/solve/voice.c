#include "solve/voice.h"

#include "logic/evaluate.h"

enum { MOST_ORDERS = 3 };

void voices_free(Voices *voices) {
  VECTOR_EACH (voice, voices) {
    run_delete(voice->run);
    VECTOR_FREE(&voice->formulas);
  }
  VECTOR_FREE(voices);
}

size_t voices_satisfied(const Voice *voices, size_t count, const Run *run, const Budget *budget) {
  Evaluator *evaluator = evaluator_new(run, budget);
  size_t satisfied = 0;
  for (bool holds = run_is_well_formed(run); holds && satisfied < count; satisfied += holds)
    VECTOR_EACH (formula, &voices[satisfied].formulas)
      holds = holds && evaluator_at(evaluator, *formula, 0) == TRUTH_TRUE;
  evaluator_delete(evaluator);
  return satisfied;
}

static Run *play_once(const Voices *voices, PlayTogether *play, const Variables *variables) {
  const Run **runs = NEW_ARRAY(const Run *, voices->count);
  for (size_t i = 0; i < voices->count; i++)
    runs[i] = voices->items[i].run;
  Run *run = play(runs, voices->count, variables);
  free(runs);
  return run;
}

Run *voices_play(Voices *voices, PlayTogether *play, const Variables *variables,
                 const Budget *budget) {
  for (size_t attempt = 0; attempt < MOST_ORDERS; attempt++) {
    Run *run = play_once(voices, play, variables);
    size_t broken = run ? voices_satisfied(voices->items, voices->count, run, budget) : 0;
    if (broken == voices->count)
      return run;
    run_delete(run);
    if (!broken)
      break;
    for (Voice first = voices->items[broken]; broken > 0; voices->items[--broken] = first)
      voices->items[broken] = voices->items[broken - 1];
  }
  return NULL;
}
