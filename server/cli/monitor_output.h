// Prints what `gilt monitor` finds.
#pragma once

#include "base/map.h"
#include "cli/loaded_spec.h"
#include "monitor/log/log.h"
#include "monitor/monitor.h"

typedef struct Session {
  const LoadedSpec *loaded;
  const char *log_name;
  VECTOR(const Instance *) instances; // One for each formula of the monitor.
  bool *is_shown;                     // For each: its violation was printed.
  Map quoted; // By item with long prose: the instance with which that was printed.
  Monitor *monitor;
  LogReader *reader;
  bool has_ended; // The whole log was read.
} Session;

// Prints those not yet shown, in the order of their rows.
void session_print_violations(Session *session);
void session_print_summary(const Session *session);
void session_print_json(const Session *session);
// The reader's notes and, if it failed, its fault, on standard error.
void session_print_remarks(const Session *session, bool has_failed);
