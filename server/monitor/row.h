// A row of a log, as a reader gives it to a monitor.
#pragma once

#include "logic/variable.h"
#include "monitor/ticks.h"

typedef struct Reading {
  const Variable *signal;
  int64_t value; // In its domain.
} Reading;

typedef struct LogRow {
  Ticks time;              // Since the first row, up to TICKS_MOST. 0 in a log without time.
  const Variable *event;   // Or NULL.
  const Reading *readings; // Every other signal keeps its value.
  size_t count;
} LogRow;
