#include "solve/timed/parts.h"

#include "solve/split.h"
#include "solve/timed/overlay.h"
#include "solve/timed/slacken.h"

enum { MOST_VALUES_KEPT = 4 << 20 };

typedef struct Asker {
  PartMemory *memory;
  SolvePart *solve;
  void *context;
  const Budget *budget;
} Asker;

static void forget_answers(PartMemory *memory) {
  VECTOR_EACH (answer, &memory->answers)
    answer_free(answer);
  VECTOR_FREE(&memory->answers);
  map_free(&memory->known);
  memory->values = 0;
}

void part_memory_free(PartMemory *memory) {
  forget_answers(memory);
  supports_free(&memory->supports);
}

static Answer copy_of(const Answer *answer) {
  Answer copy = {answer->kind, answer->cause, answer->run ? run_copy(answer->run) : NULL};
  VECTOR_EACH (member, &answer->core)
    VECTOR_PUSH(&copy.core, *member);
  return copy;
}

static Answer ask(const Asker *asker, const Formulas *formulas) {
  PartMemory *memory = asker->memory;
  MapKey key = {0};
  VECTOR_EACH (formula, formulas)
    key = fingerprint_word(key, (*formula)->id);
  size_t index = 0;
  if (map_get_index(&memory->known, key, &index))
    return copy_of(&memory->answers.items[index]);
  Answer answer = asker->solve(asker->context, formulas, asker->budget);
  if (answer.kind == ANSWER_UNKNOWN)
    return answer;
  if (memory->values > MOST_VALUES_KEPT)
    forget_answers(memory);
  memory->values +=
      answer.run ? answer.run->step_count * (answer.run->variable_count + 2) : answer.core.count;
  map_put_index(&memory->known, key, memory->answers.count);
  VECTOR_PUSH(&memory->answers, copy_of(&answer));
  return answer;
}

// Adds the part's run to the voices. Any other answer is in positions of all the formulas.
static Answer ask_part(const Asker *asker, const Formulas *formulas, const Indices *part,
                       Voices *voices) {
  Voice voice = {0};
  VECTOR_EACH (position, part)
    VECTOR_PUSH(&voice.formulas, formulas->items[*position]);
  Answer answer = ask(asker, &voice.formulas);
  VECTOR_EACH (member, &answer.core)
    *member = part->items[*member];
  voice.run = answer.run;
  answer.run = NULL;
  VECTOR_PUSH(voices, voice);
  return answer;
}

static Answer join(const Asker *asker, const Formulas *formulas, Voices *voices) {
  slacken(voices->items, voices->count, asker->budget);
  Variables variables = supports_union(&asker->memory->supports, formulas->items, formulas->count);
  Run *run = voices_play(voices, overlay_runs, &variables, asker->budget);
  VECTOR_FREE(&variables);
  // Steps are shared even where variables are not, as when two parts both want the first one.
  return run ? (Answer){ANSWER_SATISFIABLE, .run = run} : ask(asker, formulas);
}

static Answer ask_each(const Asker *asker, const Formulas *formulas, const Split *split) {
  Voices voices = {0};
  Answer whole = {ANSWER_SATISFIABLE};
  // The last part is usually the one that is being asked about.
  for (size_t i = split->count; i-- > 0 && whole.kind != ANSWER_UNSATISFIABLE;) {
    Answer answer = ask_part(asker, formulas, &split->items[i], &voices);
    if (answer.kind != ANSWER_SATISFIABLE)
      whole = answer;
    if (whole.kind == ANSWER_UNKNOWN && whole.cause == UNKNOWN_BUDGET)
      break;
  }
  if (whole.kind == ANSWER_SATISFIABLE)
    whole = join(asker, formulas, &voices);
  voices_free(&voices);
  return whole;
}

Answer solve_by_parts(PartMemory *memory, const Formulas *formulas, SolvePart *solve, void *context,
                      const Budget *budget) {
  Asker asker = {memory, solve, context, budget};
  Split split = split_by_variables(&memory->supports, formulas->items, formulas->count);
  Answer answer = split.count > 1 ? ask_each(&asker, formulas, &split) : ask(&asker, formulas);
  split_free(&split);
  return answer;
}
