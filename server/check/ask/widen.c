#include "check/ask/widen.h"

#include "check/ask/merge.h"
#include "check/ask/twins.h"

// The solver takes this many formulas at once faster than it takes them in rounds.
enum { HANDFUL = 48 };
// A demand that is passed on from formula to formula would otherwise cost a round for each.
enum { MOST_ROUNDS = 6 };

typedef struct Widening {
  Oracle *oracle;
  Question question;
  bool *is_sent; // By position.
  size_t sent_count;
  Map variables; // Of the formulas that are sent.
} Widening;

static const Variables *variables_at(Widening *widening, size_t position) {
  return supports_of(&widening->oracle->supports, widening->question.formulas[position]);
}

static void include(Widening *widening, size_t position) {
  if (widening->is_sent[position])
    return;
  widening->is_sent[position] = true;
  widening->sent_count++;
  const Variables *variables = variables_at(widening, position);
  VECTOR_EACH (variable, variables)
    map_add(&widening->variables, key_pointer(*variable));
}

static void include_all(Widening *widening) {
  for (size_t i = 0; i < widening->question.count; i++)
    widening->is_sent[i] = true;
  widening->sent_count = widening->question.count;
}

// A formula that brings in no new variable is likely to matter, and costs little.
static void include_enclosed(Widening *widening) {
  const Budget *budget = &widening->oracle->budget;
  for (size_t i = 0; i < widening->question.count && !budget_is_cancelled(budget); i++) {
    const Variables *variables = variables_at(widening, i);
    size_t inside = 0;
    while (inside < variables->count &&
           map_has(&widening->variables, key_pointer(variables->items[inside])))
      inside++;
    if (inside == variables->count)
      include(widening, i);
  }
}

// The core is in positions of the whole question.
static Answer solve_sent(Widening *widening) {
  Formulas sent = {0};
  Indices positions = {0};
  for (size_t i = 0; i < widening->question.count; i++)
    if (widening->is_sent[i]) {
      VECTOR_PUSH(&sent, widening->question.formulas[i]);
      VECTOR_PUSH(&positions, i);
    }
  Answer answer = twins_solve(widening->oracle, &sent);
  VECTOR_EACH (member, &answer.core)
    *member = positions.items[*member];
  VECTOR_FREE(&positions);
  VECTOR_FREE(&sent);
  return answer;
}

static Indices failures_of(Widening *widening, Sample *sample) {
  return sample_failures(sample, &widening->oracle->supports, widening->question.formulas,
                         widening->question.count, widening->sent_count + HANDFUL / 2,
                         &widening->oracle->budget);
}

// NULL if the two do not go together, as when their events fall on the same steps.
static Sample *lay_over(Widening *widening, const Run *run, Sample *start, Indices *failures) {
  Run *merged = merge_runs((const Run *[]){run, start->run}, 2);
  if (!merged)
    return NULL;
  Sample *sample = sample_new(merged, widening->question.near);
  *failures = failures_of(widening, sample);
  VECTOR_EACH (position, failures)
    if (widening->is_sent[*position]) {
      VECTOR_FREE(failures);
      sample_release(sample);
      return NULL;
    }
  return sample;
}

// Takes the run. Gives a sample of the whole question, or includes more formulas and gives NULL.
static Sample *extend(Widening *widening, Run *run, Sample *start) {
  Question question = widening->question;
  Indices failures = {0};
  bool is_whole = widening->sent_count == question.count;
  Sample *sample = is_whole ? NULL : lay_over(widening, run, start, &failures);
  if (sample) {
    run_delete(run);
  } else {
    sample = sample_new(run, question.near);
    for (size_t i = 0; i < question.count; i++)
      if (widening->is_sent[i])
        sample_note_true(sample, question.formulas[i]);
    failures = failures_of(widening, sample);
  }
  if (!failures.count)
    return sample;
  VECTOR_EACH (position, &failures)
    include(widening, *position);
  VECTOR_FREE(&failures);
  sample_release(sample);
  return NULL;
}

static void include_failures(Widening *widening, Sample *start) {
  Indices failures = failures_of(widening, start);
  VECTOR_EACH (position, &failures)
    include(widening, *position);
  if (!failures.count)
    include(widening, 0);
  VECTOR_FREE(&failures);
}

Reply widen_solve(Oracle *oracle, Question question, Sample *start, UnknownCause *cause) {
  Widening widening = {oracle, question, NEW_ARRAY(bool, question.count)};
  start = start ? start : oracle->idle;
  bool is_narrowed = question.count > HANDFUL && backoff_allows(&oracle->narrowing);
  if (is_narrowed)
    include_failures(&widening, start);
  else
    include_all(&widening);
  Reply reply = {0};
  size_t rounds = 0;
  do {
    if (++rounds > MOST_ROUNDS)
      include_all(&widening);
    if (widening.sent_count < question.count)
      include_enclosed(&widening);
    Answer answer = solve_sent(&widening);
    *cause = answer.cause;
    reply = (Reply){.kind = answer.kind, .core = answer.core};
    if (answer.kind == ANSWER_SATISFIABLE)
      reply.sample = extend(&widening, answer.run, start);
  } while (reply.kind == ANSWER_SATISFIABLE && !reply.sample);
  if (is_narrowed && reply.kind != ANSWER_UNKNOWN)
    backoff_note(&oracle->narrowing, 2 * widening.sent_count <= question.count);
  map_free(&widening.variables);
  free(widening.is_sent);
  return reply;
}
