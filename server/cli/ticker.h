// One line on a terminal that says how far a check has come, so that a long one does not look
// stuck.
#pragma once

#include "check/analysis.h"

typedef struct Ticker {
  double next_drawing;
  int columns; // That it fills now.
} Ticker;

// Becomes the listener in the options, if standard error is a terminal.
void ticker_attach(Ticker *ticker, AnalysisOptions *options);
void ticker_erase(Ticker *ticker);
