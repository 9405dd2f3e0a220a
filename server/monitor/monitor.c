// Each formula is split into parts, and each part has a follower: a machine if it has no time,
// else a track. A step wakes only the parts whose variables it changes.
#include "logic/support.h"
#include "monitor/watch.h"

enum { BATCH_ROWS = 1 << 12, BATCH_CHANGES = 1 << 16 };
// While the tracks have more nodes than the first, those with more than the second are given up.
enum { MOST_TRACK_NODES = 1 << 22, FEW_TRACK_NODES = 1 << 11 };

static void wake(Monitor *monitor, Post *post) {
  if (post->is_awake || post->outcome.standing != STANDING_PENDING)
    return;
  post->is_awake = true;
  VECTOR_PUSH(&monitor->awake, post);
}

static void set_up_post(Monitor *monitor, Post *post, const Formula *part) {
  if (formula_is_timed(part))
    post->track = track_new(part, &monitor->sampler_room);
  else
    post->machine = machine_new(&monitor->referee, part);
  Variables support = formula_support(&part, 1);
  VECTOR_EACH (variable, &support)
    VECTOR_PUSH(&monitor->readers[(*variable)->id], post);
  VECTOR_FREE(&support);
  wake(monitor, post);
}

Monitor *monitor_new(Logic *logic, const Formula *const *formulas, size_t count,
                     const Budget *budget) {
  size_t variable_count = logic_variable_count(logic);
  Monitor *monitor = NEW(Monitor);
  *monitor = (Monitor){referee_new(logic, budget),
                       NEW_ARRAY(Watch, count),
                       count,
                       .letter = {NEW_ARRAY(int64_t, variable_count)},
                       .readers = NEW_ARRAY(Posts, variable_count),
                       .history = history_new(variable_count),
                       .sampler_room = SAMPLER_ROOM};
  for (size_t i = 0; i < count; i++) {
    Watch *watch = &monitor->watches[i];
    *watch = (Watch){formulas[i], plan_of(&monitor->referee, formulas[i])};
    watch->posts = NEW_ARRAY(Post, watch->plan.count);
    for (size_t gate = 0; gate < watch->plan.count; gate++)
      if (watch->plan.items[gate].kind == GATE_PART)
        set_up_post(monitor, &watch->posts[gate], watch->plan.items[gate].part);
  }
  return monitor;
}

static void dismiss_track(Monitor *monitor, Post *post) {
  monitor->track_nodes -= post->track_nodes;
  track_delete(post->track);
  post->track = NULL;
  post->track_nodes = 0;
}

static void dismiss_followers(Monitor *monitor, Watch *watch) {
  for (Post *post = watch->posts; post < watch->posts + watch->plan.count; post++) {
    machine_delete(post->machine);
    dismiss_track(monitor, post);
    *post = (Post){.outcome = {STANDING_UNKNOWN}};
  }
}

void monitor_delete(Monitor *monitor) {
  if (!monitor)
    return;
  for (Watch *watch = monitor->watches; watch < monitor->watches + monitor->watch_count; watch++) {
    dismiss_followers(monitor, watch);
    VECTOR_FREE(&watch->plan);
    free(watch->posts);
    scene_delete(watch->scene);
  }
  for (size_t i = 0; i < monitor->history.variable_count; i++)
    VECTOR_FREE(&monitor->readers[i]);
  free(monitor->readers);
  free(monitor->watches);
  free(monitor->letter.values);
  VECTOR_FREE(&monitor->letter.known);
  VECTOR_FREE(&monitor->awake);
  VECTOR_FREE(&monitor->unsettled);
  history_free(&monitor->history);
  referee_free(&monitor->referee);
  free(monitor);
}

static void set_value(Monitor *monitor, const Variable *variable, int64_t value) {
  monitor->letter.values[variable->id] = value;
  VECTOR_EACH (post, &monitor->readers[variable->id])
    wake(monitor, *post);
}

static void set_event(Monitor *monitor, const Variable *event) {
  if (monitor->event)
    set_value(monitor, monitor->event, false);
  if (event)
    set_value(monitor, event, true);
  monitor->event = event;
  monitor->letter.lacks_event = !event;
}

// Whether the post has to see the next step even if that is the same.
static bool show_step(Monitor *monitor, Post *post, StepStart step) {
  if (post->track)
    track_add(post->track, &monitor->letter, step);
  if (!post->machine || step.row == ROW_AFTER_LAST)
    return false;
  post->outcome = (Outcome){machine_step(post->machine, &monitor->letter), step.row};
  return post->outcome.standing == STANDING_PENDING && !machine_is_steady(post->machine);
}

static void take_step(Monitor *monitor, uint64_t row, Ticks time) {
  StepStart step = {row, time, monitor->event, time == monitor->now};
  monitor->now = time;
  monitor->letter.stamp++;
  size_t kept = 0;
  VECTOR_EACH (post, &monitor->awake) {
    (*post)->is_awake = show_step(monitor, *post, step);
    if ((*post)->is_awake)
      monitor->awake.items[kept++] = *post;
  }
  monitor->awake.count = kept;
}

static void note(Monitor *monitor, const LogRow *row, const Variable *variable, int64_t value) {
  history_add(&monitor->history, variable, (Change){monitor->row_count, row->time, value});
}

void monitor_add(Monitor *monitor, const LogRow *row) {
  monitor->row_count++;
  if (monitor->event && row->time > monitor->now) {
    set_event(monitor, NULL);
    take_step(monitor, monitor->row_count, monitor->now);
  }
  for (const Reading *reading = row->readings; reading < row->readings + row->count; reading++) {
    if (reading->value == monitor->letter.values[reading->signal->id] && monitor->row_count > 1)
      continue;
    set_value(monitor, reading->signal, reading->value);
    note(monitor, row, reading->signal, reading->value);
  }
  if (monitor->row_event && monitor->row_event != row->event)
    note(monitor, row, monitor->row_event, false);
  if (row->event)
    note(monitor, row, row->event, true);
  monitor->row_event = row->event;
  set_event(monitor, row->event);
  take_step(monitor, monitor->row_count, row->time);
  VECTOR_PUSH(&monitor->unsettled, row->time);
  if (monitor->unsettled.count >= BATCH_ROWS || monitor->history.recent >= BATCH_CHANGES)
    monitor_settle(monitor);
}

static void conclude(Monitor *monitor, Watch *watch, Outcome outcome, Change place) {
  watch->outcome = outcome;
  if (outcome.standing == STANDING_VIOLATED)
    watch->scene = scene_new(&monitor->history, watch->formula, place);
  dismiss_followers(monitor, watch);
}

static void settle_track(Monitor *monitor, Post *post, Batch batch) {
  post->outcome = track_settle(post->track, batch);
  monitor->track_nodes -= post->track_nodes;
  post->track_nodes = track_size(post->track);
  monitor->track_nodes += post->track_nodes;
  if (post->outcome.standing == STANDING_PENDING && monitor->track_nodes > MOST_TRACK_NODES &&
      post->track_nodes > FEW_TRACK_NODES)
    post->outcome = (Outcome){STANDING_UNKNOWN};
  if (post->outcome.standing != STANDING_PENDING)
    dismiss_track(monitor, post);
}

static void settle_watch(Monitor *monitor, Watch *watch, Batch batch) {
  Post *posts = watch->posts;
  for (size_t i = 0; i < watch->plan.count; i++) {
    const Gate *gate = &watch->plan.items[i];
    if (gate->kind != GATE_PART)
      posts[i].outcome =
          gate_combine(gate->kind, posts[gate->left].outcome, posts[gate->right].outcome);
    else if (posts[i].machine)
      watch->may_lag |= machine_may_lag(posts[i].machine);
    else if (posts[i].outcome.standing == STANDING_PENDING)
      settle_track(monitor, &posts[i], batch);
  }
  Outcome outcome = posts[watch->plan.count - 1].outcome;
  Change place = {outcome.row};
  if (standing_is_decided(outcome.standing))
    place.time = batch.times[outcome.row - batch.first_row];
  if (outcome.standing != STANDING_PENDING)
    conclude(monitor, watch, outcome, place);
}

void monitor_settle(Monitor *monitor) {
  Times *times = &monitor->unsettled;
  if (!times->count)
    return;
  Batch batch = {monitor->row_count + 1 - times->count, times->items, times->count};
  for (Watch *watch = monitor->watches; watch < monitor->watches + monitor->watch_count; watch++)
    if (watch->outcome.standing == STANDING_PENDING)
      settle_watch(monitor, watch, batch);
  history_trim(&monitor->history);
  times->count = 0;
}

Outcome *watch_at_rest(Monitor *monitor, const Watch *watch) {
  Outcome *outcomes = NEW_ARRAY(Outcome, watch->plan.count);
  for (size_t i = 0; i < watch->plan.count; i++) {
    const Gate *gate = &watch->plan.items[i];
    const Post *post = &watch->posts[i];
    outcomes[i] = (Outcome){post->outcome.standing, ROW_AFTER_LAST};
    if (post->outcome.standing != STANDING_PENDING)
      continue;
    if (gate->kind != GATE_PART)
      outcomes[i] = gate_combine(gate->kind, outcomes[gate->left], outcomes[gate->right]);
    else if (post->track)
      outcomes[i].standing = track_at_rest(post->track);
    else
      outcomes[i].standing = standing_of(machine_at_rest(post->machine, &monitor->letter));
  }
  return outcomes;
}

void monitor_end(Monitor *monitor, bool is_final) {
  monitor_settle(monitor);
  set_event(monitor, NULL);
  take_step(monitor, ROW_AFTER_LAST, monitor->now);
  for (Watch *watch = monitor->watches; watch < monitor->watches + monitor->watch_count; watch++) {
    if (!is_final || watch->outcome.standing != STANDING_PENDING)
      continue;
    Outcome *outcomes = watch_at_rest(monitor, watch);
    conclude(monitor, watch, outcomes[watch->plan.count - 1],
             (Change){monitor->row_count, monitor->now});
    free(outcomes);
  }
}

uint64_t monitor_row_count(const Monitor *monitor) {
  return monitor->row_count;
}

Outcome monitor_outcome(const Monitor *monitor, size_t formula) {
  return monitor->watches[formula].outcome;
}

bool monitor_may_lag(const Monitor *monitor, size_t formula) {
  return monitor->watches[formula].may_lag;
}

const Scene *monitor_scene(const Monitor *monitor, size_t formula) {
  return monitor->watches[formula].scene;
}
