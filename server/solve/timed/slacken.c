#include "solve/timed/slacken.h"

#include "base/indices.h"
#include "solve/timed/overlay.h"

// How many of a loop's steps are tried as the one to stay in.
enum { MOST_TRIED = 8 };

// The run with that step of its loop made `extra` longer or, if `extra` is NULL, made endless after
// one whole turn.
static Run *lingering(const Run *run, size_t step, const Rational *extra) {
  if (extra) {
    Run *copy = run_copy(run);
    copy->durations[step] = rational_add(copy->durations[step], *extra);
    return copy;
  }
  Indices steps = {0};
  size_t last = step + 1 == run->step_count ? step : step + run_period(run);
  for (size_t position = 0; position <= last; position++)
    VECTOR_PUSH(&steps, run_step_at(run, position));
  Run *settled =
      run_select(run, run->variables, run->variable_count, steps.items, steps.count, last);
  VECTOR_FREE(&steps);
  return settled;
}

// NULL if no step will do.
static Run *linger(const Voice *voice, const Rational *extra, const Budget *budget) {
  const Run *run = voice->run;
  for (size_t step = run->step_count, tried = 0; step-- > run->loop && tried < MOST_TRIED;) {
    if (!rational_sign(run->durations[step]))
      continue;
    Run *candidate = lingering(run, step, extra);
    if (voices_satisfied(voice, 1, candidate, budget))
      return candidate;
    run_delete(candidate);
    tried++;
  }
  return NULL;
}

static void replace(Voice *voice, Run *run) {
  if (!run)
    return;
  run_delete(voice->run);
  voice->run = run;
}

static Rational greater(Rational a, Rational b) {
  return rational_compare(a, b) > 0 ? a : b;
}

void slacken(Voice *voices, size_t count, const Budget *budget) {
  Rational longest = RATIONAL_ZERO, beat = RATIONAL_ZERO;
  for (size_t i = 0; i < count; i++) {
    if (!loop_is_still(voices[i].run))
      replace(&voices[i], linger(&voices[i], NULL, budget));
    longest = greater(longest, greater(lead_time(voices[i].run), loop_time(voices[i].run)));
  }
  for (size_t i = 0; i < count; i++) {
    if (loop_is_still(voices[i].run))
      continue;
    Run *slower = linger(&voices[i], &longest, budget);
    if (!slower)
      beat = common_period(beat, loop_time(voices[i].run));
    run_delete(slower);
  }
  Rational period = longest;
  if (rational_sign(beat))
    period = rational_multiply(beat, rational_integer(-rational_floor(rational_divide(
                                         rational_subtract(RATIONAL_ZERO, longest), beat))));
  for (size_t i = 0; i < count; i++) {
    Rational extra = rational_subtract(period, loop_time(voices[i].run));
    if (!loop_is_still(voices[i].run) && rational_sign(extra) > 0)
      replace(&voices[i], linger(&voices[i], &extra, budget));
  }
}
