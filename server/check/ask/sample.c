#include "check/ask/sample.h"

#include "check/ask/merge.h"

static void compare_with(Sample *sample, Sample *base) {
  const Run *runs[] = {sample->run, base->run};
  size_t horizon = 0, loop = 0, unused = 0;
  if (!merge_shape(runs, 2, &horizon, &loop))
    return;
  sample->base = sample_retain(base);
  for (size_t side = 0; side < 2; side++)
    for (size_t i = 0; i < runs[side]->variable_count; i++) {
      const Variable *variable = runs[side]->variables[i];
      bool is_compared = side == 1 && run_column(runs[0], variable, &unused);
      if (!is_compared && merge_differs(runs[0], runs[1], variable, horizon))
        map_add(&sample->changed, key_pointer(variable));
    }
  for (size_t at = 0; at < horizon; at++)
    sample->retimed |= rational_compare(runs[0]->durations[run_step_at(runs[0], at)],
                                        runs[1]->durations[run_step_at(runs[1], at)]) != 0;
}

Sample *sample_new(Run *run, Sample *base) {
  Sample *sample = NEW(Sample);
  *sample = (Sample){.run = run, .references = 1};
  if (base)
    compare_with(sample, base);
  return sample;
}

Sample *sample_retain(Sample *sample) {
  sample->references++;
  return sample;
}

void sample_release(Sample *sample) {
  if (!sample || --sample->references)
    return;
  sample_release(sample->base);
  run_delete(sample->run);
  map_free(&sample->changed);
  map_free(&sample->truths);
  free(sample);
}

void sample_note_true(Sample *sample, const Formula *formula) {
  map_put_index(&sample->truths, key_pointer(formula), true);
}

static bool is_as_on_base(const Sample *sample, Supports *supports, const Formula *formula) {
  if (!sample->base || (sample->retimed && formula_is_timed(formula)))
    return false;
  const Variables *variables = supports_of(supports, formula);
  VECTOR_EACH (variable, variables)
    if (map_has(&sample->changed, key_pointer(*variable)))
      return false;
  return true;
}

// `evaluator` is made when it is first needed.
static bool holds(Sample *sample, Supports *supports, const Formula *formula, Evaluator **evaluator,
                  const Budget *budget) {
  size_t known = 0;
  if (map_get_index(&sample->truths, key_pointer(formula), &known))
    return known;
  if (is_as_on_base(sample, supports, formula)) {
    Evaluator *of_base = NULL;
    bool value = holds(sample->base, supports, formula, &of_base, budget);
    evaluator_delete(of_base);
    return value;
  }
  if (!*evaluator)
    *evaluator = evaluator_new(sample->run, budget);
  Truth truth = evaluator_at(*evaluator, formula, 0);
  if (truth != TRUTH_UNKNOWN)
    map_put_index(&sample->truths, key_pointer(formula), truth == TRUTH_TRUE);
  return truth == TRUTH_TRUE;
}

Indices sample_failures(Sample *sample, Supports *supports, const Formula *const *formulas,
                        size_t count, size_t most, const Budget *budget) {
  Indices failures = {0};
  Evaluator *evaluator = NULL;
  for (size_t i = 0; i < count && failures.count < most; i++)
    if (!holds(sample, supports, formulas[i], &evaluator, budget))
      VECTOR_PUSH(&failures, i);
  evaluator_delete(evaluator);
  return failures;
}

bool sample_satisfies(Sample *sample, Supports *supports, const Formula *const *formulas,
                      size_t count, const Budget *budget) {
  Indices failures = sample_failures(sample, supports, formulas, count, 1, budget);
  bool satisfies = !failures.count;
  VECTOR_FREE(&failures);
  return satisfies;
}
