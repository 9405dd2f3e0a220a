// Numbers as people and spreadsheets write them, read exactly.
#pragma once

#include "monitor/log/cell.h"
#include "monitor/ticks.h"

// What a log has shown of how it writes numbers.
typedef struct NumberStyle {
  char mark;   // The decimal mark that it was seen to use, or 0.
  char likely; // The one that its format suggests, or 0.
} NumberStyle;

typedef struct Number {
  Ticks places; // The value times 10 ^ TICKS_PLACES. Further digits are dropped.
  // The mark of a number like 1,500 if it might as well group thousands, else 0. `places` has it
  // as a decimal mark. Before an exponent there is no such doubt.
  char doubt;
} Number;

#define PLACES_PER_UNIT (TICKS_PER_UNIT / TICKS_PER_PLACE)

// The length of the number that the cell starts with, as far as its looks go.
size_t number_length(Cell cell);
// Multiplies by 10 ^ shift. False if the whole cell is no number, or one of 10^20 or more in size.
bool number_read(Cell cell, NumberStyle *style, int shift, Number *number);
