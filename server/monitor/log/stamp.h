// Dates with a time of day, and times of day alone.
#pragma once

#include "monitor/log/number.h"

typedef enum StampKind { STAMP_TIME_OF_DAY, STAMP_LOCAL, STAMP_ZONED } StampKind;

enum { DAY_FIRST, MONTH_FIRST, DATE_ORDERS };

// 01/02/2024 has two readings. Any other stamp has one, which stands for both.
typedef struct Stamp {
  StampKind kind;
  bool is_valid[DATE_ORDERS];
  Ticks places[DATE_ORDERS]; // Seconds since some fixed time, as in Number.
} Stamp;

// False if the cell has no valid reading.
bool stamp_read(Cell cell, Stamp *stamp);
