#include "cli/commands.h"
#include "cli/json_line.h"
#include "cli/monitor_output.h"
#include "cli/monitor_stream.h"
#include "cli/terminal.h"
#include "logic/support.h"

#include <string.h>

enum { CHUNK_BYTES = 1 << 16 };

// Violations are printed as they are found, so that a live log gets its answer at once.
static LogStatus follow(Session *session, Stream *stream, bool is_text, const char **failure) {
  char bytes[CHUNK_BYTES];
  LogStatus status = LOG_NEEDS_BYTES;
  while (status == LOG_NEEDS_BYTES) {
    size_t count = 0;
    if ((*failure = stream_read(stream, bytes, sizeof bytes, &count)))
      break;
    if (!count && stream_was_interrupted() && monitor_row_count(session->monitor))
      return LOG_DONE;
    log_feed(session->reader, bytes, count);
    for (LogRow row; (status = log_next(session->reader, &row)) == LOG_ROW;)
      monitor_add(session->monitor, &row);
    if (!is_text || !stream->is_live)
      continue;
    monitor_settle(session->monitor);
    session_print_violations(session);
  }
  return status;
}

static ExitStatus status_of(const Session *session) {
  ExitStatus status = session->has_ended ? STATUS_FINE : STATUS_CANNOT_RUN;
  for (size_t i = 0; i < session->instances.count; i++) {
    Standing standing = monitor_outcome(session->monitor, i).standing;
    if (standing == STANDING_VIOLATED)
      status = status_worse(status, STATUS_FOUND);
    if (standing == STANDING_UNKNOWN ||
        (standing == STANDING_PENDING && monitor_may_lag(session->monitor, i)))
      status = status_worse(status, STATUS_UNDECIDED);
  }
  return status;
}

// What was certain before a bad row is still reported.
static ExitStatus check_log(const Call *call, Session *session) {
  bool is_text = !call_option_is(call, "--format", "json");
  Stream stream;
  const char *failure = stream_open(&stream, call->operands[1]);
  LogStatus status = failure ? LOG_NEEDS_BYTES : follow(session, &stream, is_text, &failure);
  stream_close(&stream);
  session->has_ended = status == LOG_DONE;
  if (session->has_ended)
    monitor_end(session->monitor, call_option(call, "--final"));
  else
    monitor_settle(session->monitor);
  if (is_text)
    session_print_violations(session);
  if (monitor_row_count(session->monitor))
    (is_text ? session_print_summary : session_print_json)(session);
  session_print_remarks(session, status == LOG_FAILED);
  if (failure)
    terminal_error("cannot read %s: %s", session->log_name, failure);
  return status_of(session);
}

static ExitStatus monitor_spec(const Call *call, const LoadedSpec *loaded, double seconds) {
  const Spec *spec = loaded->spec;
  const char *log_name = call->operands[1];
  Session session = {loaded, strcmp(log_name, "-") == 0 ? "<stdin>" : log_name};
  LogSchema schema = {spec->variables, .has_units = spec->has_units,
                      .split_object = json_line_split};
  Formulas formulas = {0};
  VECTOR_EACH (instance, &spec->instances) {
    if (!item_is_constraint((*instance)->item))
      continue;
    VECTOR_PUSH(&session.instances, *instance);
    VECTOR_PUSH(&formulas, (*instance)->formula);
    if (!schema.timed_item && formula_is_timed((*instance)->formula))
      schema.timed_item = (*instance)->name;
  }
  if (!formulas.count) {
    terminal_error("%s has no assumption or requirement to check a log against.",
                   call->operands[0]);
    return STATUS_CANNOT_RUN;
  }
  Budget budget = budget_start(seconds, NULL);
  schema.needed = formula_support(formulas.items, formulas.count);
  session.monitor = monitor_new(spec->logic, formulas.items, formulas.count, &budget);
  session.reader = log_new(&schema);
  session.is_shown = NEW_ARRAY(bool, formulas.count);
  ExitStatus status = check_log(call, &session);
  free(session.is_shown);
  map_free(&session.quoted);
  log_delete(session.reader);
  monitor_delete(session.monitor);
  VECTOR_FREE(&session.instances);
  VECTOR_FREE(&schema.needed);
  VECTOR_FREE(&formulas);
  return status;
}

static ExitStatus run_monitor(const Call *call) {
  double seconds;
  if (!call_budget(call, &seconds))
    return STATUS_CANNOT_RUN;
  if (strcmp(call->operands[0], "-") == 0 && strcmp(call->operands[1], "-") == 0)
    return call_refuse(call, "only one of the spec and the log can be standard input");
  LoadedSpec loaded;
  ExitStatus status = loaded_spec_open(&loaded, call->operands[0]);
  if (status != STATUS_FINE)
    return status;
  status = monitor_spec(call, &loaded, seconds);
  loaded_spec_close(&loaded);
  return status;
}

const Command monitor_command = {
    .name = "monitor",
    .summary = "check a log against every assumption and requirement",
    .operands = "FILE LOG",
    .details = "LOG is CSV with a header, or JSON Lines: a column for each signal, and optionally\n"
               "`time` and `event`. It may be a pipe, or - for standard input.\n"
               "Example: tail -n +1 -f run.csv | gilt monitor elevator.gil -",
    .options = {{"--format", "text|json", "how to print the verdicts (default text)"},
                {"--final", NULL, "the last values last for ever, so nothing stays pending"},
                BUDGET_OPTION},
    .run = run_monitor,
};
