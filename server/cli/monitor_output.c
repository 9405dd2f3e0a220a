#include "cli/monitor_output.h"

#include "cli/terminal.h"
#include "draw/timeline.h"
#include "host/console.h"
#include "host/json.h"
#include "monitor/words.h"

#include <inttypes.h>
#include <string.h>

enum { LONG_PROSE_BYTES = 1000 };

static const char *const standings[] = {"pending", "satisfied", "violated", "unknown"};

static Outcome outcome_of(const Session *session, size_t index) {
  return monitor_outcome(session->monitor, index);
}

static uint64_t row_of(const Session *session, Outcome outcome) {
  return outcome.row == ROW_AFTER_LAST ? monitor_row_count(session->monitor) : outcome.row;
}

static void print_scene(const Session *session, const Scene *scene, bool is_at_end, Terminal out) {
  Rational times[SCENE_ROWS];
  for (size_t i = 0; i < scene->run->step_count; i++)
    times[i] = ticks_as_rational(log_time_origin(session->reader) + scene->times[i]);
  LogStretch stretch = {scene->run,
                        scene->rows,
                        log_has_time(session->reader) ? times : NULL,
                        session->loaded->spec->has_units,
                        scene->marked,
                        is_at_end ? "the log ends here" : "violated here"};
  Text picture = {0};
  timeline_write_log(&picture, &stretch);
  terminal_print_indented(out, 2, text_string(&picture));
  text_free(&picture);
}

// Long prose is printed once for all the instances of its item.
static void print_prose(Session *session, const Instance *instance, Terminal out) {
  const Item *item = instance->item;
  const Instance *earlier = map_get(&session->quoted, key_pointer(item));
  if (earlier) {
    terminal_print(out, STYLE_PLAIN, "  (described above, at %s)\n", earlier->name);
    return;
  }
  terminal_print_indented(out, 2, item->prose);
  if (strlen(item->prose) > LONG_PROSE_BYTES)
    map_put(&session->quoted, key_pointer(item), instance);
}

static void print_violation(Session *session, size_t index) {
  Terminal out = terminal_of(CONSOLE_OUT);
  const Instance *instance = session->instances.items[index];
  const Item *item = instance->item;
  Outcome outcome = outcome_of(session, index);
  bool is_at_end = outcome.row == ROW_AFTER_LAST;
  terminal_print(out, STYLE_ERROR, "violated");
  terminal_print(out, STYLE_STRONG, ": %s%s, %s row %" PRIu64 "\n",
                 item->kind == AST_ASSUME ? "assumption " : "", instance->name,
                 is_at_end ? "as the log ends at" : "at", row_of(session, outcome));
  const Source *source = &item->file->source;
  char *file = input_name_of(&session->loaded->input, source);
  terminal_print(out, STYLE_MARGIN, "  --> ");
  terminal_print(out, STYLE_PLAIN, "%s:%" PRIu32 "\n", file,
                 source_position(source, item->ast->keyword.start, COLUMNS_UTF8).line + 1);
  free(file);
  if (item->prose)
    print_prose(session, instance, out);
  terminal_print(out, STYLE_PLAIN, "\n");
  print_scene(session, monitor_scene(session->monitor, index), is_at_end, out);
  terminal_print(out, STYLE_PLAIN, "\n");
}

typedef struct Violation {
  uint64_t row;
  size_t index;
} Violation;

static int by_row(const void *a, const void *b) {
  const Violation *left = a, *right = b;
  if (left->row != right->row)
    return left->row < right->row ? -1 : 1;
  return (left->index > right->index) - (left->index < right->index);
}

void session_print_violations(Session *session) {
  VECTOR(Violation) fresh = {0};
  for (size_t i = 0; i < session->instances.count; i++)
    if (!session->is_shown[i] && outcome_of(session, i).standing == STANDING_VIOLATED)
      VECTOR_PUSH(&fresh, (Violation){outcome_of(session, i).row, i});
  if (!fresh.count)
    return;
  qsort(fresh.items, fresh.count, sizeof *fresh.items, by_row);
  VECTOR_EACH (violation, &fresh) {
    print_violation(session, violation->index);
    session->is_shown[violation->index] = true;
  }
  VECTOR_FREE(&fresh);
  console_flush();
}

static Standing write_owed(const Session *session, size_t index, Text *owed) {
  return monitor_write_owed(session->monitor, index, session->loaded->spec->has_units, owed);
}

static void describe_pending(const Session *session, size_t index, Text *detail) {
  Text owed = {0};
  Standing at_rest = write_owed(session, index, &owed);
  if (at_rest == STANDING_VIOLATED)
    text_format(detail, "still owes %s", text_string(&owed));
  else
    text_add(detail, at_rest == STANDING_SATISFIED ? "nothing is owed now"
                                                   : "it is too large to tell what is owed");
  text_free(&owed);
}

static void print_verdict(const Session *session, size_t index, Terminal out) {
  static const Style styles[] = {STYLE_HINT, STYLE_GOOD, STYLE_ERROR, STYLE_WARNING};
  Outcome outcome = outcome_of(session, index);
  Text detail = {0};
  if (outcome.standing == STANDING_UNKNOWN)
    text_add(&detail, "it is too large to follow");
  else if (outcome.standing != STANDING_PENDING && outcome.row == ROW_AFTER_LAST)
    text_add(&detail, "as the log ends");
  else if (outcome.standing != STANDING_PENDING)
    text_format(&detail, "at row %" PRIu64, outcome.row);
  else if (session->has_ended)
    describe_pending(session, index, &detail);
  else
    text_add(&detail, "so far");
  if (monitor_may_lag(session->monitor, index))
    text_add(&detail, " (the solver could not tell if it was decided earlier)");
  terminal_print(out, styles[outcome.standing], "%-10s", standings[outcome.standing]);
  terminal_print(out, STYLE_PLAIN, "%s: %s\n", session->instances.items[index]->name,
                 text_string(&detail));
  text_free(&detail);
}

void session_print_summary(const Session *session) {
  static const Standing order[] = {STANDING_VIOLATED, STANDING_SATISFIED, STANDING_PENDING,
                                   STANDING_UNKNOWN};
  Terminal out = terminal_of(CONSOLE_OUT);
  size_t counts[COUNT_OF(standings)] = {0};
  for (size_t i = 0; i < session->instances.count; i++) {
    print_verdict(session, i, out);
    counts[outcome_of(session, i).standing]++;
  }
  uint64_t rows = monitor_row_count(session->monitor);
  terminal_print(out, STYLE_STRONG, "%s: %s%" PRIu64 " row%s", session->log_name,
                 session->has_ended ? "" : "stopped after ", rows, rows == 1 ? "" : "s");
  for (size_t i = 0; i < COUNT_OF(order); i++)
    if (counts[order[i]] || order[i] == STANDING_VIOLATED)
      terminal_print(out, STYLE_STRONG, ", %zu %s", counts[order[i]], standings[order[i]]);
  terminal_print(out, STYLE_PLAIN, "\n");
}

static void add_item(const Session *session, size_t index, Json *item) {
  Outcome outcome = outcome_of(session, index);
  Text owed = {0};
  json_add_string(item, "name", session->instances.items[index]->name);
  json_add_string(item, "verdict", standings[outcome.standing]);
  if (outcome.standing == STANDING_VIOLATED)
    json_add_integer(item, "row", (int64_t)row_of(session, outcome));
  if (session->has_ended && outcome.standing == STANDING_PENDING &&
      write_owed(session, index, &owed) == STANDING_VIOLATED)
    json_add_string(item, "owed", text_string(&owed));
  if (monitor_may_lag(session->monitor, index))
    json_add_bool(item, "late", true);
  text_free(&owed);
}

void session_print_json(const Session *session) {
  Json *root = cJSON_CreateObject(), *items = json_add_array(root, "items");
  for (size_t i = 0; i < session->instances.count; i++)
    add_item(session, i, json_add_object(items, NULL));
  json_print("", root);
  console_put(CONSOLE_OUT, "\n");
}

static void print_fault(const Session *session) {
  const LogFault *fault = log_fault(session->reader);
  Text place = {0};
  text_add(&place, session->log_name);
  if (fault->line)
    text_format(&place, ":%" PRIu64, fault->line);
  if (fault->row)
    text_format(&place, ": row %" PRIu64, fault->row);
  if (fault->column)
    text_format(&place, "%s column %zu", fault->row ? "," : ":", fault->column);
  terminal_error("%s: %s.", text_string(&place), text_string(&fault->message));
  text_free(&place);
}

void session_print_remarks(const Session *session, bool has_failed) {
  Terminal err = terminal_of(CONSOLE_ERROR);
  Text notes = {0};
  console_flush();
  log_write_notes(session->reader, &notes);
  for (const char *line = text_string(&notes); *line; line += strcspn(line, "\n") + 1) {
    terminal_print(err, STYLE_HINT, "gilt: note: ");
    terminal_print(err, STYLE_PLAIN, "%.*s.\n", (int)strcspn(line, "\n"), line);
  }
  text_free(&notes);
  if (has_failed)
    print_fault(session);
}
