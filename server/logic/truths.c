#include "logic/truths.h"

Truths truths_new(const Run *run) {
  Truths truths = {.run = run,
                   .seen = NEW_ARRAY(size_t, run->variable_count),
                   .first_rise = NEW_ARRAY(size_t, run->step_count)};
  VECTOR_PUSH(&truths.rises, (Rise){0});
  for (size_t column = 0; column < run->variable_count; column++)
    VECTOR_EACH (change, &run->columns[column])
      if (change->value && variable_is_boolean(run->variables[column])) {
        VECTOR_PUSH(&truths.rises, (Rise){column, truths.first_rise[change->step]});
        truths.first_rise[change->step] = truths.rises.count - 1;
      }
  return truths;
}

void truths_free(Truths *truths) {
  VECTOR_FREE(&truths->columns);
  VECTOR_FREE(&truths->rises);
  free(truths->seen);
  free(truths->first_rise);
}

void truths_move_on(Truths *truths) {
  const Run *run = truths->run;
  Indices *columns = &truths->columns;
  size_t step = truths->next_step++, kept = 0;
  for (size_t i = 0; i < columns->count; i++) {
    size_t column = columns->items[i];
    if (run_change_end(run, &run->columns[column], truths->seen[column] - 1) == step)
      truths->seen[column]++;
    else
      columns->items[kept++] = column;
  }
  columns->count = kept;
  for (size_t at = truths->first_rise[step]; at; at = truths->rises.items[at].next) {
    VECTOR_PUSH(columns, truths->rises.items[at].column);
    truths->seen[VECTOR_LAST(columns)]++;
  }
  if (columns->count > kept)
    indices_sort_distinct(columns);
}
