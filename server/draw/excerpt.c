#include "draw/excerpt.h"

enum { WHOLE_STEPS = 30, MOST_SAMPLES = 24, MOST_SCANNED = 20000 };

// Whether anything that is shown tells the step from the one before.
static bool changes_at(const ExcerptRequest *request, size_t position) {
  const Run *run = request->run;
  const Thread *thread = &request->story->thread;
  size_t step = run_step_at(run, position), before = run_step_at(run, position - 1);
  VECTOR_EACH(variable, request->shown) {
    int64_t value = run_value(run, step, *variable);
    if (value != run_value(run, before, *variable) || ((*variable)->kind == VARIABLE_EVENT && value))
      return true;
  }
  return thread->count && thread_node_at(thread, position) != thread_node_at(thread, position - 1);
}

// Over the positions after `from` and before `to`.
static bool changes_between(const ExcerptRequest *request, size_t from, size_t to) {
  // Past the stored steps and the thread, one more round shows all that will ever happen.
  size_t enough = 2 * (request->run->step_count + request->story->thread.count);
  for (size_t position = from + 1; position < to && position - from <= enough; position++)
    if (changes_at(request, position))
      return true;
  return false;
}

size_t excerpt_index(const Excerpt *excerpt, Point point) {
  size_t index = 0;
  while (index < excerpt->samples.count &&
         point_compare(excerpt->samples.items[index].point, point) < 0)
    index++;
  return index;
}

static void keep(Excerpt *excerpt, Point point) {
  size_t index = excerpt_index(excerpt, point);
  if (point.position >= excerpt->end ||
      (index < excerpt->samples.count && !point_compare(excerpt->samples.items[index].point, point)))
    return;
  VECTOR_PUSH(&excerpt->samples, (Sample){0});
  for (size_t i = excerpt->samples.count - 1; i > index; i--)
    excerpt->samples.items[i] = excerpt->samples.items[i - 1];
  excerpt->samples.items[index] = (Sample){point};
}

static size_t last_marked(const Story *story) {
  size_t last = 0;
  VECTOR_EACH(mark, &story->marks) {
    size_t position = mark->end.position == POSITION_ENDLESS ? mark->start.position : mark->end.position;
    last = position > last ? position : last;
  }
  return last;
}

// The loop is unrolled as far as the marks and the thread reach.
static Excerpt measure(const ExcerptRequest *request) {
  const Thread *thread = &request->story->thread;
  size_t repeat = request->run->loop, period = request->run->step_count - repeat;
  if (thread_is_endless(thread)) {
    repeat = thread->loop;
    period = thread->count - repeat;
  } else if (thread->count > repeat) {
    repeat = thread->count;
  }
  Excerpt excerpt = {.settles = !changes_between(request, repeat, repeat + period + 1)};
  period = excerpt.settles ? 1 : period;
  size_t last = last_marked(request->story);
  excerpt.end = last >= repeat + period ? last + 1 : repeat + period;
  excerpt.repeat = excerpt.end - period;
  excerpt.end = request->stop != POSITION_ENDLESS ? request->stop : excerpt.end;
  return excerpt;
}

static void keep_changes(const ExcerptRequest *request, Excerpt *excerpt) {
  bool whole = excerpt->end <= WHOLE_STEPS;
  const Story *story = request->story;
  size_t focus = story->marks.count ? VECTOR_LAST(&story->marks).start.position : 0;
  focus = focus < excerpt->end ? focus : excerpt->end - 1;
  for (size_t distance = 0; distance < MOST_SCANNED && distance < excerpt->end; distance++) {
    if (!whole && excerpt->samples.count >= MOST_SAMPLES)
      return;
    size_t around[] = {focus > distance ? focus - distance : 0, focus + distance};
    for (size_t i = 0; i < COUNT_OF(around); i++)
      if (around[i] && ((whole && !request->timed) || changes_at(request, around[i])))
        keep(excerpt, point_at(around[i]));
  }
}

Excerpt excerpt_choose(const ExcerptRequest *request) {
  Excerpt excerpt = measure(request);
  keep(&excerpt, point_at(0));
  if (request->stop != POSITION_ENDLESS)
    keep(&excerpt, point_at(excerpt.end - 1));
  else if (!excerpt.settles)
    keep(&excerpt, point_at(excerpt.repeat));
  VECTOR_EACH(mark, &request->story->marks) {
    keep(&excerpt, mark->start);
    keep(&excerpt, mark->end);
  }
  keep_changes(request, &excerpt);
  for (size_t i = 0; i < excerpt.samples.count; i++) {
    Sample *sample = &excerpt.samples.items[i];
    Point next = i + 1 < excerpt.samples.count ? sample[1].point : point_at(excerpt.end);
    sample->omission = changes_between(request, sample->point.position,
                                       next.position + (rational_sign(next.offset) > 0));
  }
  return excerpt;
}
