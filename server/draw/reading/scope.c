// Searches, intervals and windows, read as directions: find this, then that, and what if not.
#include "draw/reading/reader.h"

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
  directions.listed = reader_open_list(reader, &directions.setting, &lead) || setting.listing;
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
  Text *out = &directions->pending;
  if (body->constant) {
    bool value = !strcmp(body->text, "true");
    if (!value || !inside.demanded)
      text_format(out, "getting this far %s. ",
                  inside.demanded ? "is a violation"
                  : value         ? "counts as true"
                                  : "counts as false");
    directions->listed = true;
  }
  end_item(directions);
  const char *lead = arena_string(reader->arena, text_string(out));
  text_free(out);
  inside.listing = directions->listed;
  bool is_scope = body->kind == SKETCH_INTERVAL || body->kind == SKETCH_DURING;
  if (inside.vantage != VANTAGE_INTERVAL && body->one_step)
    lead = reader_words(reader, "%sat that point, ", lead);
  inside.anchored = inside.anchored && (body->one_step || is_scope);
  if (!body->constant)
    reader_read(reader, body, inside, lead);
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
    text_format(out, "if there is none %s, %s. ", delay, setting_outcome(setting, true));
  else
    text_format(out,
                "if no such point comes %s, %s. otherwise the first must be in that window%s. ",
                delay, setting_outcome(setting, true), or_else(setting));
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
                setting_outcome(setting, true));
}

// Searches of one strength and without windows share a sentence.
static void add_searches(Directions *directions, const SketchSearch *searches, size_t count,
                         const char *origin, Setting from) {
  Reader *reader = directions->reader;
  Text *out = &directions->pending;
  for (size_t i = 0; i < count;) {
    const SketchSearch *first = &searches[i];
    size_t taken = 1;
    text_format(out, "find the first point %s%sat which %s", origin, *origin ? " " : "",
                reader_condition(reader, first->target, from));
    for (; !first->window && i + taken < count && is_simple(first + taken, first->strong); taken++)
      text_format(out, ", then the first %s at which %s",
                  first[taken - 1].steps_past == EVENT_YES ? "after that"
                                                           : next_origin(first + taken - 1),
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

static const char *empty_outcome(Setting setting, Truth value) {
  return value == TRUTH_UNKNOWN ? "what follows is judged with no signal or event to go by"
                                : setting_outcome(setting, value == TRUTH_TRUE);
}

static void add_emptiness(Directions *directions, const char *name, Truth value) {
  if (value != TRUTH_FALSE)
    text_format(&directions->pending, "if %s is empty, %s. ", name,
                empty_outcome(directions->setting, value));
  else
    text_format(&directions->pending, "%s must not be empty%s. ", name,
                or_else(directions->setting));
}

static Eventhood ends_past(const SketchScope *scope) {
  return scope->left_count ? scope->left[scope->left_count - 1].steps_past : EVENT_NO;
}

// An interval whose end is not after its start is empty. One that starts after an event may also
// be left without points, and then its body has the last word.
static void add_empty_cases(Directions *directions, const Sketch *sketch, const char *name) {
  const SketchScope *scope = sketch->scope;
  Truth if_empty = scope->nonempty ? TRUTH_FALSE : TRUTH_TRUE;
  Truth if_pointless = scope->nonempty ? TRUTH_FALSE : sketch->without_points;
  if (!ends_past(scope) || if_empty == if_pointless)
    add_emptiness(directions, name, if_empty);
  else if (scope->end != END_BEFORE && ends_past(scope) == EVENT_YES)
    add_emptiness(directions, name, if_pointless);
  else
    text_format(&directions->pending,
                "if it ends at or before the point found for its start, %s. if it ends on the very "
                "next step after an event, %s. ",
                empty_outcome(directions->setting, if_empty),
                empty_outcome(directions->setting, if_pointless));
}

static const char *start_of(Reader *reader, const SketchScope *scope, Setting setting) {
  static const char *const starts[] = {[EVENT_NO] = "there",
                                       [EVENT_YES] = "the next step",
                                       [EVENT_PERHAPS] =
                                           "there (for an event, from the next step)"};
  if (scope->left_count)
    return starts[ends_past(scope)];
  const char *now = reader_now(reader, setting);
  return strncmp(now, "at ", 3) ? now : now + 3;
}

// A right end that is one search without a window, from the interval's start.
static void add_simple_end(Directions *directions, const Sketch *sketch, const char *name) {
  const SketchScope *scope = sketch->scope;
  Reader *reader = directions->reader;
  Setting setting = directions->setting;
  Text *out = &directions->pending;
  const char *outer =
      setting_is_bounded(setting) ? reader_interval_name(reader, setting.intervals) : NULL;
  text_format(out, "%s runs from %s to just before the first point %s%s%sat which %s", name,
              start_of(reader, scope, setting), outer ? "in " : "", outer ? outer : "",
              outer ? " " : "", reader_condition(reader, scope->right->target, setting));
  if (scope->end == END_UNTIL) {
    text_format(out, ", or %s%s if there is none. ", outer ? "to the end of " : "for ever",
                outer ? outer : "");
  } else if (scope->right->strong && scope->nonempty) {
    text_format(out, ". that point must come, and not at once%s. ", or_else(setting));
    return;
  } else if (scope->right->strong) {
    text_format(out, ". that point must come%s. ", or_else(setting));
  } else if (!scope->nonempty && (sketch->without_points == TRUTH_TRUE || !ends_past(scope))) {
    text_format(out, ". if there is no such point, or %s is empty, %s. ", name,
                setting_outcome(setting, true));
    return;
  } else {
    text_format(out, ". if there is no such point, %s. ", setting_outcome(setting, true));
  }
  add_empty_cases(directions, sketch, name);
}

static void add_end(Directions *directions, const Sketch *sketch, const char *name) {
  const SketchScope *scope = sketch->scope;
  Reader *reader = directions->reader;
  Setting setting = directions->setting;
  bool again = scope->left_count && scope->end == END_BEFORE;
  if (!again && scope->right_count == 1 && !scope->right->window) {
    end_item(directions);
    add_simple_end(directions, sketch, name);
    return;
  }
  if (scope->left_count)
    text_format(&directions->pending, "%s starts from %s. ", name,
                start_of(reader, scope, setting));
  end_item(directions);
  if (again)
    text_add(&directions->pending, "go back to where the first search began. ");
  Setting from = scope->left_count ? setting_at_point(setting) : setting;
  add_searches(directions, scope->right, scope->right_count, reader_origin(reader, from), from);
  const char *last = scope->right_count > 1 ? "the last of these points" : "this point";
  if (scope->left_count)
    text_format(&directions->pending, "%s ends just before %s. ", name, last);
  else
    text_format(&directions->pending, "%s runs from %s to just before %s. ", name,
                start_of(reader, scope, setting), last);
  add_empty_cases(directions, sketch, name);
}

static void read_point(Directions *directions, const Sketch *sketch) {
  const SketchScope *scope = sketch->scope;
  Eventhood steps_past = ends_past(scope);
  Setting setting = directions->setting;
  if (steps_past != EVENT_NO && !sketch->children[0]->constant) {
    text_format(&directions->pending, "go on to the next step%s. ",
                steps_past == EVENT_PERHAPS ? " if it is an event" : "");
    if (setting_is_bounded(setting))
      text_format(&directions->pending, "if %s ends there, %s. ",
                  reader_interval_name(directions->reader, setting.intervals),
                  empty_outcome(setting, sketch->without_points));
  }
  end_with_body(directions, sketch->children[0], setting_at_point(setting));
}

static Setting inside_interval(Setting setting) {
  setting.vantage = VANTAGE_INTERVAL;
  setting.anchored = false;
  setting.intervals++;
  return setting;
}

void reader_read_interval(Reader *reader, const Sketch *sketch, Setting setting, const char *lead) {
  const SketchScope *scope = sketch->scope;
  Directions directions = directions_new(reader, setting, lead);
  setting = directions.setting;
  // With no list to join, the longer directions are still broken into paragraphs.
  directions.listed |= !setting.depth && scope->end != END_NONE &&
                       (scope->left_count || sketch->children[0]->kind == SKETCH_INTERVAL);
  add_searches(&directions, scope->left, scope->left_count, reader_origin(reader, setting),
               setting);
  if (scope->end == END_NONE) {
    read_point(&directions, sketch);
    return;
  }
  add_end(&directions, sketch, reader_interval_name(reader, setting.intervals + 1));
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
    add_emptiness(&directions, "it", sketch->without_points);
  end_with_body(&directions, sketch->children[0], inside_interval(setting));
}
