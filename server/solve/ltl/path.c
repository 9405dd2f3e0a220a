#include "solve/ltl/path.h"

#include "solve/ltl/arithmetic.h"

// Subset tests cover so many stops at either end, so that a long path is not quadratic. Equal
// states are found anywhere, which is enough for the search to end.
enum { NEAR = 128 };

static void add_stop(Path *path, Stop stop) {
  Fingerprint key = set_fingerprint(stop.state);
  stop.is_first = !map_has(&path->first_stop, key);
  if (stop.is_first)
    map_put_index(&path->first_stop, key, path->stops.count);
  VECTOR_PUSH(&path->stops, stop);
}

void path_init(Path *path, const TermSet *start) {
  *path = (Path){0};
  add_stop(path, (Stop){.state = start});
}

void path_free(Path *path) {
  path_cut(path, 1);
  VECTOR_FREE(&path->stops);
  map_free(&path->first_stop);
}

static size_t bytes_of(const Move *move) {
  return 2 * (sizeof(Stop) + sizeof(MapEntry)) + set_bytes(move->next) + set_bytes(move->bits) +
         set_bytes(move->held) + 3 * set_bytes(move->postponed);
}

void path_extend(Path *path, Move move) {
  Stop *from = &VECTOR_LAST(&path->stops);
  Stop stop = {.state = move.next, .pending = NEW_ARRAY(Pending, move.postponed->count)};
  for (size_t i = 0; i < from->pending_count; i++)
    if (set_has(move.postponed, from->pending[i].until))
      stop.pending[stop.pending_count++] = from->pending[i];
  for (size_t i = 0; i < move.postponed->count; i++) {
    Term *until = move.postponed->items[i];
    if (path->stops.count == 1 || !set_has(from[-1].move.postponed, until))
      stop.pending[stop.pending_count++] = (Pending){until, path->stops.count - 1};
  }
  from->move = move;
  path->bytes += bytes_of(&move);
  add_stop(path, stop);
}

void path_cut(Path *path, size_t count) {
  while (path->stops.count > count) {
    Stop stop = VECTOR_POP(&path->stops);
    if (stop.is_first)
      map_remove(&path->first_stop, set_fingerprint(stop.state));
    free(stop.pending);
    path->bytes -= bytes_of(&VECTOR_LAST(&path->stops).move);
    move_free(&VECTOR_LAST(&path->stops).move);
  }
}

// Counts from 0 to `end`, and skips the middle of a long range.
static size_t next_near(size_t at, size_t end) {
  return at + 1 == NEAR && end > 2 * NEAR ? end - NEAR : at + 1;
}

bool path_find_loop(const Path *path, size_t *loop) {
  const Stop *last = &VECTOR_LAST(&path->stops);
  size_t end = last->pending_count ? last->pending[0].since : path->stops.count - 1;
  for (size_t back = 0; back < end; back = next_near(back, end)) {
    *loop = end - 1 - back;
    if (set_within(last->state, path->stops.items[*loop].move.held))
      return true;
  }
  return !last->is_first && map_get_index(&path->first_stop, set_fingerprint(last->state), loop) &&
         *loop < end;
}

bool path_find_superset(const Path *path, const TermSet *set, size_t *stop) {
  for (*stop = 0; *stop < path->stops.count; *stop = next_near(*stop, path->stops.count))
    if (set_within(set, path->stops.items[*stop].state))
      return true;
  return false;
}

Run *path_run(const Path *path, size_t loop, const Variable *const *variables, size_t count) {
  Run *run = run_new(variables, count, path->stops.count - 1, loop);
  for (size_t step = 0; step < run->step_count; step++) {
    const TermSet *bits = path->stops.items[step].move.bits;
    for (size_t i = 0, column = 0; i < bits->count; i++)
      if (run_column(run, bits->items[i]->variable, &column))
        run_row(run, step)[column] = arithmetic_set_bit(bits->items[i], run_row(run, step)[column]);
  }
  run_set_plain_durations(run);
  return run;
}
