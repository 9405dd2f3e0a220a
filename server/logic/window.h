// A range of delays. It starts closed and holds at least one time.
#pragma once

#include "base/rational.h"

typedef enum WindowEnd { WINDOW_CLOSED, WINDOW_OPEN, WINDOW_ENDLESS } WindowEnd;

typedef struct Window {
  Rational low, high; // `high` is ignored if the window is endless.
  WindowEnd end;
} Window;

static inline bool window_contains(const Window *window, Rational delay) {
  if (rational_compare(delay, window->low) < 0)
    return false;
  return window->end == WINDOW_ENDLESS ||
         rational_compare(delay, window->high) < (window->end == WINDOW_CLOSED);
}
