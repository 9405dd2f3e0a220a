#include "solve/timed/overlay.h"

#include "base/lists.h"

enum { MOST_STEPS = 200000, MOST_SHOWN = 8 << 20 };

typedef struct Player {
  const Run *run;
  const Variable **events; // By step.
  Lists changing;          // By step: the columns of the signals that may change there.
  size_t step;
  Rational step_end;
  bool settles; // Its loop changes nothing, so it plays as one endless step.
} Player;

typedef struct Overlay {
  Player *players;
  size_t count;
  Run *result; // Its last step is the one that is being played.
  size_t duration_room, shown;
} Overlay;

bool loop_is_still(const Run *run) {
  for (size_t i = 0; i < run->variable_count; i++)
    if (run_moves_after(&run->columns[i], run->loop))
      return false;
  return true;
}

static bool has_settled(const Player *player) {
  return player->settles && player->step >= player->run->loop;
}

static Rational length_of(const Run *run, size_t first, size_t end) {
  Rational length = RATIONAL_ZERO;
  for (size_t step = first; step < end; step++)
    length = rational_add(length, run->durations[step]);
  return length;
}

Rational lead_time(const Run *run) {
  return length_of(run, 0, run->loop);
}

Rational loop_time(const Run *run) {
  return length_of(run, run->loop, run->step_count);
}

Rational common_period(Rational period, Rational other) {
  if (rational_is_valid(period) && !rational_sign(period))
    return other;
  return rational_multiply(rational_divide(period, rational_gcd(period, other)), other);
}

static size_t steps_played(const Overlay *overlay) {
  return overlay->result->step_count - 1;
}

static Player player_of(const Run *run) {
  Player player = {run, run_events(run), .step_end = run->durations[0],
                   .settles = loop_is_still(run)};
  for (size_t i = 0; i < run->variable_count; i++) {
    if (run->variables[i]->kind == VARIABLE_EVENT)
      continue;
    VECTOR_EACH (change, &run->columns[i])
      lists_add(&player.changing, key_pair(change->step, 0), i);
    if (run_moves_after(&run->columns[i], run->loop))
      lists_add(&player.changing, key_pair(run->loop, 0), i);
  }
  return player;
}

// From the step that is being played on.
static void show(Overlay *overlay, const Variable *variable, int64_t value) {
  size_t column = 0;
  if (variable && run_column(overlay->result, variable, &column))
    run_hold(overlay->result, column, steps_played(overlay), value);
  overlay->shown++;
}

static void show_signals(Overlay *overlay, const Player *player) {
  Indices columns = lists_get(&player->changing, key_pair(player->step, 0));
  VECTOR_EACH (column, &columns)
    show(overlay, player->run->variables[*column], run_cell(player->run, player->step, *column));
}

static void emit(Overlay *overlay, Rational duration) {
  Run *result = overlay->result;
  result->durations = vector_reserve(result->durations, &overlay->duration_room, result->step_count,
                                     sizeof duration);
  result->durations[result->step_count++ - 1] = duration;
}

static bool is_due(const Player *player, Rational now) {
  return !has_settled(player) && rational_compare(player->step_end, now) == 0;
}

static void advance(Overlay *overlay, Player *player) {
  player->step = run_successor(player->run, player->step);
  player->step_end = rational_add(player->step_end, player->run->durations[player->step]);
  show_signals(overlay, player);
}

// Plays the steps of no length at this time. Returns when the next lasting step ends, or an invalid
// time if all have settled.
static Rational play_instant(Overlay *overlay, Rational now) {
  Rational next = RATIONAL_INVALID;
  for (size_t i = 0; i < overlay->count && rational_sign(now); i++)
    if (is_due(&overlay->players[i], now))
      advance(overlay, &overlay->players[i]);
  for (size_t i = 0; i < overlay->count; i++) {
    Player *player = &overlay->players[i];
    while (is_due(player, now) && rational_is_valid(player->step_end)) {
      show(overlay, player->events[player->step], true);
      emit(overlay, RATIONAL_ZERO);
      show(overlay, player->events[player->step], false);
      advance(overlay, player);
    }
    if (!has_settled(player) &&
        (!rational_is_valid(next) || rational_compare(player->step_end, next) < 0))
      next = player->step_end;
  }
  return next;
}

// When the last run enters its loop, and how long all the loops take to fall into step again.
static void measure(const Overlay *overlay, Rational *lead, Rational *period) {
  *lead = *period = RATIONAL_ZERO;
  for (size_t i = 0; i < overlay->count; i++) {
    const Run *run = overlay->players[i].run;
    Rational own = lead_time(run);
    if (!rational_is_valid(own) || (rational_is_valid(*lead) && rational_compare(own, *lead) > 0))
      *lead = own;
    if (!overlay->players[i].settles)
      *period = common_period(*period, loop_time(run));
  }
}

// Gives the first step of the loop, or SIZE_MAX.
static size_t play(Overlay *overlay) {
  Rational lead, period, now = RATIONAL_ZERO, end = RATIONAL_INVALID;
  measure(overlay, &lead, &period);
  size_t loop = SIZE_MAX;
  while (rational_is_valid(lead) && rational_is_valid(period) &&
         steps_played(overlay) <= MOST_STEPS && overlay->shown <= MOST_SHOWN) {
    if (rational_is_valid(end) && rational_compare(now, end) == 0)
      return loop;
    if (loop == SIZE_MAX && rational_compare(now, lead) > 0) {
      loop = steps_played(overlay);
      end = rational_add(now, period);
    }
    Rational next = play_instant(overlay, now);
    emit(overlay, rational_is_valid(next) ? rational_subtract(next, now) : rational_integer(1));
    if (!rational_is_valid(next))
      return steps_played(overlay) - 1;
    now = next;
  }
  return SIZE_MAX;
}

Run *overlay_runs(const Run *const *runs, size_t count, const Variables *variables) {
  Overlay overlay = {NEW_ARRAY(Player, count), count,
                     run_new(variables->items, variables->count, 1, 0)};
  for (size_t i = 0; i < count; i++) {
    overlay.players[i] = player_of(runs[i]);
    show_signals(&overlay, &overlay.players[i]);
  }
  Run *result = overlay.result;
  result->loop = play(&overlay);
  result->step_count--;
  // Drops what was shown for the step that did not come.
  for (size_t column = 0; column < result->variable_count; column++)
    run_hold(result, column, result->step_count, 0);
  for (size_t i = 0; i < count; i++) {
    free(overlay.players[i].events);
    lists_free(&overlay.players[i].changing);
  }
  free(overlay.players);
  if (result->loop != SIZE_MAX)
    return result;
  run_delete(result);
  return NULL;
}
