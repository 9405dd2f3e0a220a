// The part of a story that searches, intervals and windows play.
#include "draw/story/notation.h"
#include "draw/story/teller.h"

enum { MOST_NAMED = 3 };

// Whether the step is over before the time comes.
static bool is_past(Teller *teller, size_t position, Rational time) {
  Rational start = evaluator_time(teller->evaluator, point_at(position));
  Rational end = evaluator_time(teller->evaluator, point_at(position + 1));
  return rational_is_valid(end) && rational_compare(start, time) < 0 &&
         rational_compare(end, time) <= 0;
}

// The first point that is `delay` after the context's start, or its end if that comes sooner.
static Point point_after(Teller *teller, Context context, Rational delay) {
  Rational time = rational_add(evaluator_time(teller->evaluator, context.start), delay);
  if (!rational_sign(delay) || !rational_is_valid(time))
    return context.start;
  size_t position = context.start.position, stride = 1;
  while (stride < SIZE_MAX / 8 && is_past(teller, position + stride - 1, time))
    stride *= 2;
  for (; stride; stride /= 2)
    if (is_past(teller, position + stride - 1, time))
      position += stride;
  Point point = {position,
                 rational_subtract(time, evaluator_time(teller->evaluator, point_at(position)))};
  return rational_is_valid(point.offset) && point_compare(point, context.end) < 0 ? point
                                                                                  : context.end;
}

void teller_mark_window(Teller *teller, Context context, const Window *window, const char *note) {
  Point start = point_after(teller, context, window->low);
  Point end =
      window->end == WINDOW_ENDLESS ? context.end : point_after(teller, context, window->high);
  if (start.position != POSITION_ENDLESS)
    teller_mark(teller, (Mark){SHAPE_BRACE, 0, start, end, note});
}

static const Search *search_at(const Interval *interval, size_t index) {
  return index < interval->left_count ? &interval->left[index]
                                      : &interval->right[index - interval->left_count];
}

static Point origin_of(const Interval *interval, size_t index, const Point *landings,
                       Context context) {
  if (!index || (index == interval->left_count && interval->end == END_BEFORE))
    return context.start;
  return search_at(interval, index - 1)->steps_past ? point_at(landings[index - 1].position + 1)
                                                    : landings[index - 1];
}

// One arrow for the searches before the one at `count`, unless they all ended where they began.
static void mark_found(Teller *teller, const Interval *interval, size_t count,
                       const Point *landings, Context context) {
  if (!count)
    return;
  const char *note = count > MOST_NAMED ? "... then" : "finds";
  for (size_t i = count > MOST_NAMED ? count - 1 : 0; i < count; i++)
    note = arena_format(teller->arena, "%s %s%s", note,
                        teller_text(teller, search_at(interval, i)->target, true),
                        i + 1 < count ? ", then" : "");
  Point end = landings[count - 1];
  if (point_compare(context.start, end))
    teller_mark(teller,
                (Mark){SHAPE_SEARCH, search_at(interval, count - 1)->strong ? LOOK_STRONG : 0,
                       context.start, end, note});
  else
    teller_mark_point(teller, end, arena_format(teller->arena, "%s at once", note));
}

static void mark_failed(Teller *teller, const Interval *interval, ScopeTrace trace,
                        const Point *landings, Context context) {
  const Search *search = search_at(interval, trace.landed);
  bool again = interval->end == END_BEFORE && trace.landed >= interval->left_count;
  mark_found(teller, interval, again ? interval->left_count : trace.landed, landings, context);
  Context rest = context_from(context, origin_of(interval, trace.landed, landings, context));
  unsigned look = search->strong ? LOOK_STRONG : 0;
  if (trace.outcome == SCOPE_UNTIMELY) {
    Point landing = landings[trace.landed];
    Rational delay = rational_subtract(evaluator_time(teller->evaluator, landing),
                                       evaluator_time(teller->evaluator, rest.start));
    teller_mark_window(teller, rest, search->window, teller_window(teller, search->window));
    teller_mark_point(
        teller, landing,
        arena_format(teller->arena, "%s comes after %s: too %s",
                     teller_text(teller, search->target, true),
                     notation_time(teller->arena, delay, teller->has_units),
                     rational_compare(delay, search->window->low) < 0 ? "early" : "late"));
  } else if (search->window) {
    teller_mark_window(teller, rest, search->window,
                       teller_absence(teller, search->target, search->window));
  } else {
    teller_mark(teller, (Mark){SHAPE_SEARCH, look | LOOK_NO_END, rest.start, rest.end,
                               teller_absence(teller, search->target, NULL)});
  }
}

static void mark_body(Teller *teller, const Formula *formula, Context body, const char *name) {
  bool strong = formula->kind == FORMULA_INTERVAL && formula->interval->nonempty;
  if (body.no_points)
    teller_mark_point(teller, body.start, arena_format(teller->arena, "%s is empty", name));
  else
    teller_mark(teller,
                (Mark){SHAPE_INTERVAL, (strong ? LOOK_STRONG : 0) | (body.closed ? LOOK_CLOSED : 0),
                       body.start, body.end, name});
}

static void mark_searches(Teller *teller, const Formula *formula, ScopeTrace trace,
                          const Point *landings, Context context) {
  const Interval *interval = formula->interval;
  if (trace.outcome == SCOPE_NOT_FOUND || trace.outcome == SCOPE_UNTIMELY) {
    mark_failed(teller, interval, trace, landings, context);
  } else if (trace.outcome == SCOPE_EMPTY) {
    mark_found(teller, interval, interval->left_count, landings, context);
    teller_mark_point(teller,
                      interval->left_count ? landings[interval->left_count - 1] : context.start,
                      "the interval is empty: its end has come already");
  } else if (interval->end == END_NONE) {
    mark_found(teller, interval, interval->left_count, landings, context);
  } else {
    mark_body(teller, formula, trace.body,
              context_is_endless(context) ? "the interval" : "the inner interval");
  }
}

void teller_explain_scope(Teller *teller, const Formula *formula, bool value, Context context) {
  Point *landings = ARENA_ARRAY(teller->arena, Point, formula->operand_count);
  ScopeTrace trace = evaluator_scope(teller->evaluator, formula, context, landings);
  if (trace.outcome == SCOPE_UNKNOWN)
    return;
  if (formula->kind == FORMULA_INTERVAL)
    mark_searches(teller, formula, trace, landings, context);
  else
    mark_body(teller, formula, trace.body, teller_window(teller, formula->window));
  if (trace.outcome == SCOPE_BODY)
    teller_explain(teller, formula->operands[formula->operand_count - 1], value, trace.body);
}
