// A chart, read node by node.
#include "draw/reading/reader.h"
#include "logic/support.h"

#include <string.h>

enum { MOST_EVENTS = 8 };

static size_t add_exits(Reader *reader, Text *out, const SketchChart *sketch, int node, int group) {
  const Chart *chart = sketch->chart;
  size_t count = 0;
  for (size_t i = 0; i < chart->exit_count; i++) {
    const ChartExit *exit = &chart->exits[i];
    if (exit->node != node || exit->group != group)
      continue;
    text_format(out, "%s on %s it ", count++ ? ";" : "", reader_code(reader, sketch->labels[i]));
    if (exit->target == CHART_FAIL)
      text_add(out, "fails");
    else
      text_format(out, "goes to %s", reader_code(reader, chart->nodes[exit->target].name));
  }
  text_add(out, count ? "." : "");
  return count;
}

static bool has_exit(const Chart *chart, int node) {
  for (size_t i = 0; i < chart->exit_count; i++)
    if (chart_exit_leaves(chart, &chart->exits[i], node))
      return true;
  return false;
}

static const char *named_events(Reader *reader, const SketchChart *sketch) {
  Variables events = formula_support(&sketch->chart->named_event, 1);
  bool can_list = events.count <= MOST_EVENTS;
  // An index may stand for a parameter's value.
  VECTOR_EACH (event, &events)
    can_list &= !sketch->open_values || !strchr((*event)->name, '(');
  const char *names = NULL;
  for (size_t i = 0; can_list && i < events.count; i++) {
    const char *name = reader_code(reader, events.items[i]->name);
    const char *separator = i + 1 < events.count ? ", " : " or ";
    names = names ? reader_words(reader, "%s%s%s", names, separator, name) : name;
  }
  VECTOR_FREE(&events);
  return names ? names : "event that the chart names";
}

static const char *duty(Reader *reader, const SketchChart *sketch, int node) {
  const Chart *chart = sketch->chart;
  switch (chart->nodes[node].kind) {
  case NODE_OPTIONAL:
    return has_exit(chart, node) ? "it may wait for ever" : "nothing more is required";
  case NODE_REQUIRED:
    return "it must move on sooner or later";
  case NODE_NEXT:
    break;
  }
  if (sketch->open_formulas)
    return "it must move on at once or, if one of its labels names an event, sooner or later and "
           "at the latest on the next event that the chart names";
  if (!chart->nodes[node].awaits_event)
    return "it must move on at once";
  return reader_words(reader, "it must move on sooner or later, at the latest on the next %s",
                      named_events(reader, sketch));
}

static void read_node(Reader *reader, const SketchChart *sketch, int node, int depth) {
  const Chart *chart = sketch->chart;
  Text text = {0};
  text_format(&text, "at %s, %s.", reader_code(reader, chart->nodes[node].name),
              duty(reader, sketch, node));
  add_exits(reader, &text, sketch, node, CHART_NONE);
  reader_say(reader, depth, text_string(&text));
  text_free(&text);
}

static void read_group(Reader *reader, const SketchChart *sketch, int group, int depth) {
  const Chart *chart = sketch->chart;
  Text text = {0};
  text_format(&text, "the group %s contains", reader_code(reader, chart->groups[group].name));
  size_t members = 0;
  for (size_t node = 0; node < chart->node_count; node++)
    if (chart_group_holds(chart, group, (int)node))
      text_format(&text, "%s %s", members++ ? "," : "",
                  reader_code(reader, chart->nodes[node].name));
  text_add(&text, ".");
  if (sketch->constraints[group])
    text_format(&text, " a thread there ends, which is no error, as soon as %s fails to hold.",
                reader_code(reader, sketch->constraints[group]));
  size_t before = text.length;
  text_add(&text, " from any of its nodes,");
  if (!add_exits(reader, &text, sketch, CHART_NONE, group))
    text_truncate(&text, before);
  if (members)
    reader_say(reader, depth, text_string(&text));
  text_free(&text);
}

// Any cycle has an exit that does not lead forwards.
static bool may_circle(const Chart *chart) {
  bool required = false, backwards = false;
  for (size_t node = 0; node < chart->node_count; node++)
    required |= chart->nodes[node].kind == NODE_REQUIRED;
  for (const ChartExit *exit = chart->exits; exit < chart->exits + chart->exit_count; exit++)
    for (int node = exit->target; node >= 0 && node < (int)chart->node_count; node++)
      backwards |= chart_exit_leaves(chart, exit, node);
  return required && backwards;
}

void reader_read_chart(Reader *reader, const SketchChart *sketch, Setting setting,
                       const char *lead) {
  const Chart *chart = sketch->chart;
  reader_say(
      reader, setting.depth,
      reader_words(reader,
                   "%sa thread starts at %s on %s step. it takes every exit whose label "
                   "holds, splitting if there are several, and goes on from the next step. "
                   "no thread may fail%s:",
                   lead, reader_code(reader, chart->nodes[chart->initial].name),
                   chart->everytime ? "every" : "the first",
                   may_circle(chart) ? ", or keep coming back to nodes that it must leave" : ""));
  for (size_t node = 0; node < chart->node_count; node++)
    read_node(reader, sketch, (int)node, setting.depth + 1);
  for (size_t group = 0; group < chart->group_count; group++)
    read_group(reader, sketch, (int)group, setting.depth + 1);
}
