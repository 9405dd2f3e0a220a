// Random logs, and the runs that they stand for.
#pragma once

#include "monitor/row.h"
#include "support/generate.h"

enum { MOST_LOG_ROWS = 40, MOST_LOG_SIGNALS = 8 };

typedef struct TestRow {
  Rational time;
  const Variable *event;
  Reading readings[MOST_LOG_SIGNALS];
  size_t count;
} TestRow;

typedef struct TestLog {
  TestRow rows[MOST_LOG_ROWS];
  size_t count;
} TestLog;

// Adds rows over the generator's variables. Without `has_time` all times are 0.
void test_log_extend(TestLog *log, Generator *generator, size_t rows, bool has_time);
LogRow test_log_row(const TestLog *log, size_t index);
// The log as `--final` completes it. The last step of the run is the one that is appended.
Run *test_log_run(const TestLog *log, const Generator *generator);
