// Expanded formulas and times as text, for the notes on a timeline. Results live in the arena.
#pragma once

#include "base/arena.h"
#include "logic/formula.h"

// "500ms", "30s" or, without units, "2.5".
const char *notation_time(Arena *arena, Rational time, bool has_units);
// "[30s, 60s]"
const char *notation_window(Arena *arena, const Window *window, bool has_units);
// "3" or "Idle"
const char *notation_value(Arena *arena, const Variable *variable, int64_t value);
// The formula, or with `value` false its negation, in the language's own syntax. It is cut short
// if it is long.
const char *notation_formula(Arena *arena, const Formula *formula, bool value, bool has_units);
