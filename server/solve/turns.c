#include "solve/turns.h"

Run *turns_roll(const Run *run) {
  size_t loop = run->loop;
  while (!rational_sign(run->durations[loop]))
    loop++;
  size_t count = loop + run_period(run), *steps = NEW_ARRAY(size_t, count);
  for (size_t step = 0; step < count; step++)
    steps[step] = run_step_at(run, step);
  Run *rolled = run_select(run, run->variables, run->variable_count, steps, count, loop);
  free(steps);
  return rolled;
}

// While it waits for its first turn.
static void show_start(Run *joint, const Run *run) {
  for (size_t i = 0, column = 0; i < run->variable_count; i++)
    if (run->variables[i]->kind != VARIABLE_EVENT && run_column(joint, run->variables[i], &column))
      run_hold(joint, column, 0, run_cell(run, 0, i));
}

// Plays the steps from `first` up to `end`, and then stands still as the loop begins.
static void take_turn(Run *joint, size_t at, const Run *run, size_t first, size_t end, bool lasts) {
  for (size_t i = 0, column = 0; i < run->variable_count; i++) {
    if (!run_column(joint, run->variables[i], &column))
      continue;
    run_play(joint, column, at, run, first, end);
    run_hold(joint, column, at + end - first, run_cell(run, run->loop, i));
  }
  for (size_t step = first; step < end; step++)
    joint->durations[at + step - first] = lasts ? run->durations[step] : RATIONAL_ZERO;
}

Run *turns_join(const Run *const *runs, size_t count, const Variables *variables) {
  size_t step_count = 0, loop = 0, at = 0;
  for (size_t i = 0; i < count; i++) {
    step_count += runs[i]->step_count;
    loop += runs[i]->loop;
  }
  Run *joint = run_new(variables->items, variables->count, step_count, loop);
  for (size_t i = count; i-- > 0;)
    show_start(joint, runs[i]);
  for (size_t i = 0; i < count; at += runs[i++]->loop)
    take_turn(joint, at, runs[i], 0, runs[i]->loop, !i);
  for (size_t i = 0; i < count; at += run_period(runs[i++]))
    take_turn(joint, at, runs[i], runs[i]->loop, runs[i]->step_count, !i);
  return joint;
}
