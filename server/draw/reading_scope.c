// Searches, intervals and windows, read as directions: find this, then that, and what if not.
#include "draw/reader.h"

#include <string.h>

// The directions are the items of a list if a sentence leads up to them, and else one paragraph.
typedef struct Directions {
  Reader *reader;
  Setting setting;
  bool listed;
  Text pending;
} Directions;

static Directions directions_new(Reader *reader, Setting setting, const char *lead) {
  Directions directions = {reader, setting};
  directions.listed = reader_open_list(reader, &directions.setting, &lead);
  text_add(&directions.pending, lead);
  return directions;
}

static void end_item(Directions *directions) {
  if (!directions->listed || !directions->pending.length)
    return;
  text_truncate(&directions->pending, directions->pending.length - 1);
  reader_say(directions->reader, directions->setting.depth, text_string(&directions->pending));
  text_truncate(&directions->pending, 0);
}

static void end_with_body(Directions *directions, const Sketch *body, Setting inside) {
  Reader *reader = directions->reader;
  end_item(directions);
  const char *lead = arena_string(reader->arena, text_string(&directions->pending));
  text_free(&directions->pending);
  // Directions that follow directions are set apart, with a word on where they apply.
  if (body->kind == SKETCH_INTERVAL || body->kind == SKETCH_DURING)
    lead = reader_words(reader, "%s%s, ", lead, reader_now(reader, inside));
  reader_read(reader, body, inside, lead);
}

static const char *outcome(Setting setting, bool value) {
  if (value)
    return setting.demanded ? "nothing is required" : "this counts as true";
  return setting.demanded ? "that is a violation" : "this counts as false";
}

static const char *or_else(Setting setting) {
  return setting.demanded ? "" : ", or this counts as false";
}

static const char *next_origin(const SketchSearch *search) {
  static const char *const origins[] = {[EVENT_NO] = "from there on",
                                        [EVENT_YES] = "from the next step on",
                                        [EVENT_PERHAPS] =
                                            "from there on (for an event, from the next step)"};
  return origins[search->steps_past];
}

static bool is_simple(const SketchSearch *search, bool strong) {
  return !search->window && search->strong == strong;
}

static void add_deadline(Directions *directions, const SketchSearch *search, Setting from) {
  Text *out = &directions->pending;
  Setting setting = directions->setting;
  const char *delay = reader_delay(directions->reader, search->window, from);
  if (search->strong)
    text_format(out, "there must be one, and it must come %s%s. ", delay, or_else(setting));
  else if (!search->window->low)
    text_format(out, "if there is none %s, %s. ", delay, outcome(setting, true));
  else
    text_format(out, "if no such point comes %s, %s. if one does, the first must too%s. ", delay,
                outcome(setting, true), or_else(setting));
}

static void add_failure(Directions *directions, bool strong, size_t count) {
  Setting setting = directions->setting;
  if (strong)
    text_format(&directions->pending, "%s%s. ",
                count == 1 ? "there must be one" : "each must be found", or_else(setting));
  else
    text_format(&directions->pending, "if %s, %s. ",
                count == 1   ? "there is none"
                : count == 2 ? "either is missing"
                             : "any is missing",
                outcome(setting, true));
}

// Searches of one strength and without windows share a sentence.
static void add_searches(Directions *directions, const SketchSearch *searches, size_t count,
                         const char *origin, Setting from) {
  Reader *reader = directions->reader;
  Text *out = &directions->pending;
  for (size_t i = 0; i < count;) {
    const SketchSearch *first = &searches[i];
    size_t taken = 1;
    text_format(out, "%s%sfind the first point at which %s", origin, *origin ? ", " : "",
                reader_condition(reader, first->target, from));
    for (; !first->window && i + taken < count && is_simple(first + taken, first->strong); taken++)
      text_format(out, ", then %s the first at which %s", next_origin(first + taken - 1),
                  reader_condition(reader, first[taken].target, from));
    text_add(out, ". ");
    if (first->window)
      add_deadline(directions, first, from);
    else
      add_failure(directions, first->strong, taken);
    i += taken;
    origin = next_origin(&searches[i - 1]);
    from = setting_at_point(from);
  }
}

static void add_emptiness(Directions *directions, const char *condition, const char *name,
                          bool value) {
  if (!value && !strcmp(condition, "it is empty"))
    text_format(&directions->pending, "%s must not be empty%s. ", name,
                or_else(directions->setting));
  else
    text_format(&directions->pending, "if %s, %s. ", condition,
                outcome(directions->setting, value));
}

// An interval whose end is not after its start is empty. One that starts after an event may also
// be left without points, and then its body has the last word.
static void add_empty_cases(Directions *directions, const Sketch *sketch, const char *name) {
  const SketchScope *scope = sketch->scope;
  bool steps_past = scope->left_count && scope->left[scope->left_count - 1].steps_past != EVENT_NO;
  bool if_empty = !scope->nonempty, if_pointless = if_empty && sketch->holds_without_points;
  if (!steps_past || if_empty == if_pointless) {
    add_emptiness(directions, "it is empty", name, if_empty);
  } else if (scope->end != END_BEFORE &&
             scope->left[scope->left_count - 1].steps_past == EVENT_YES) {
    add_emptiness(directions, "it is empty", name, if_pointless);
  } else {
    add_emptiness(directions, "that end is not after the point found first", name, if_empty);
    add_emptiness(directions, "it is at the very next step after an event", name, if_pointless);
  }
}

static const char *start_of(Reader *reader, const SketchScope *scope, Setting setting) {
  static const char *const starts[] = {[EVENT_NO] = "there",
                                       [EVENT_YES] = "at the next step",
                                       [EVENT_PERHAPS] = "there (for an event, at the next step)"};
  return scope->left_count ? starts[scope->left[scope->left_count - 1].steps_past]
                           : reader_now(reader, setting);
}

static void add_until(Directions *directions, const SketchScope *scope) {
  Reader *reader = directions->reader;
  Setting setting = directions->setting;
  const char *otherwise = setting_is_bounded(setting)
                              ? reader_words(reader, "to the end of %s",
                                             reader_interval_name(reader, setting.intervals))
                              : "for ever";
  text_format(
      &directions->pending,
      "it ends just before the first point %sat which %s, and runs on %s if there is none. ",
      scope->left_count ? "from there on " : "",
      reader_condition(reader, scope->right->target, setting), otherwise);
}

static void add_right_end(Directions *directions, const SketchScope *scope, const char *name) {
  Reader *reader = directions->reader;
  Setting setting = directions->setting;
  if (scope->end == END_UNTIL) {
    add_until(directions, scope);
    return;
  }
  end_item(directions);
  bool again = scope->left_count && scope->end == END_BEFORE;
  const char *origin = again ? "starting again where the first search did" : "from there on";
  if (setting_is_bounded(setting))
    origin = reader_words(reader, "%s, inside %s", origin,
                          reader_interval_name(reader, setting.intervals));
  add_searches(directions, scope->right, scope->right_count, origin, setting_at_point(setting));
  text_format(&directions->pending, "%s ends just before %s. ", name,
              scope->right_count > 1 ? "the last of them" : "it");
}

static void read_point(Directions *directions, const Sketch *sketch) {
  const SketchScope *scope = sketch->scope;
  Eventhood steps_past = scope->left[scope->left_count - 1].steps_past;
  Setting setting = directions->setting;
  if (steps_past != EVENT_NO) {
    text_format(&directions->pending, "go on to the next step%s. ",
                steps_past == EVENT_PERHAPS ? " if it is an event" : "");
    if (setting_is_bounded(setting))
      text_format(&directions->pending, "if %s ends there, %s. ",
                  reader_interval_name(directions->reader, setting.intervals),
                  outcome(setting, sketch->holds_without_points));
  }
  end_with_body(directions, sketch->children[0], setting_at_point(setting));
}

static Setting inside_interval(Setting setting) {
  setting.vantage = VANTAGE_INTERVAL;
  setting.intervals++;
  return setting;
}

void reader_read_interval(Reader *reader, const Sketch *sketch, Setting setting, const char *lead) {
  const SketchScope *scope = sketch->scope;
  Directions directions = directions_new(reader, setting, lead);
  setting = directions.setting;
  add_searches(&directions, scope->left, scope->left_count, reader_onward(reader, setting),
               setting);
  if (scope->end == END_NONE) {
    read_point(&directions, sketch);
    return;
  }
  const char *name = reader_interval_name(reader, setting.intervals + 1);
  if (scope->end == END_UNTIL)
    end_item(&directions);
  if (setting.vantage == VANTAGE_RUN && !scope->left_count)
    text_format(&directions.pending, "%s starts with the run. ", name);
  else
    text_format(&directions.pending, "%s starts %s. ", name, start_of(reader, scope, setting));
  add_right_end(&directions, scope, name);
  add_empty_cases(&directions, sketch, "it");
  end_with_body(&directions, sketch->children[0], inside_interval(setting));
}

void reader_read_during(Reader *reader, const Sketch *sketch, Setting setting, const char *lead) {
  if (!sketch->window) {
    reader_read(reader, sketch->children[0], setting, lead);
    return;
  }
  Directions directions = directions_new(reader, setting, lead);
  setting = directions.setting;
  bool bounded = setting_is_bounded(setting);
  text_format(&directions.pending, "%s is made of the points %s%s%sthat come %s. ",
              reader_interval_name(reader, setting.intervals + 1), bounded ? "of " : "",
              bounded ? reader_interval_name(reader, setting.intervals) : "", bounded ? " " : "",
              reader_delay(reader, sketch->window, setting));
  if (bounded)
    add_emptiness(&directions, "it is empty", "it", sketch->holds_without_points);
  end_with_body(&directions, sketch->children[0], inside_interval(setting));
}
