// A formula's temporal structure as written, which is all that its diagram and its English reading
// need. Definitions are opened, formulas of one step are reduced to their text, and whatever lies
// past a fixed size or depth is cut off, so that code which walks an outline needs no limits.
#pragma once

#include "spec/parts.h"

typedef enum OutlineKind {
  OUTLINE_STATE,    // A formula of one step.
  OUTLINE_OPAQUE,   // Not opened: an item's name, or what was cut off.
  OUTLINE_NAMED,    // A use of a `let`. One child: its definition.
  OUTLINE_DURATION, // `relation`, `time`
  OUTLINE_NOT,
  OUTLINE_AND,
  OUTLINE_OR,
  OUTLINE_IMPLIES,
  OUTLINE_IFF,
  OUTLINE_ALWAYS,     // One child, and `window` unless NULL.
  OUTLINE_NEVER,      // The same.
  OUTLINE_EVENTUALLY, // The same.
  OUTLINE_WHENEVER,   // The trigger and the body.
  OUTLINE_UPON,       // The same.
  OUTLINE_FORALL,     // One child, and `choice`.
  OUTLINE_EXISTS,     // The same.
  OUTLINE_DURING,     // One child, and `window`.
  OUTLINE_INTERVAL,   // One child, and `scope`.
  OUTLINE_CHART,      // `chart`
  OUTLINE_NEXT,
  OUTLINE_UNTIL,
  OUTLINE_WEAK_UNTIL,
  OUTLINE_RELEASE,
} OutlineKind;

// EVENT_PERHAPS: it depends on a `formula` parameter that is not filled in.
typedef enum Eventhood { EVENT_NO, EVENT_YES, EVENT_PERHAPS } Eventhood;

typedef struct Outline Outline;

typedef struct OutlineWindow {
  const char *text;
  const char *low;  // NULL if it is zero.
  const char *high; // NULL if there is no end.
  bool closed;
} OutlineWindow;

typedef struct OutlineSearch {
  const Outline *target;
  const OutlineWindow *window; // Or NULL.
  bool strong;
  Eventhood steps_past; // A search of `after` for an event.
} OutlineSearch;

typedef struct OutlineScope {
  const OutlineSearch *left, *right;
  size_t left_count, right_count;
  IntervalEnd end;
  bool nonempty;
} OutlineScope;

typedef struct OutlineChart {
  const Chart *chart;
  const char **labels;      // For each exit.
  const char **constraints; // For each group; NULL where none is written.
} OutlineChart;

typedef struct OutlineChoice {
  const char *name, *domain;
  const char *where; // Or NULL.
} OutlineChoice;

struct Outline {
  OutlineKind kind;
  const char *text;    // As written.
  const char *operand; // The same, in parentheses unless it needs none after `always`.
  const char *negated; // Of a state that is written `not x`: x. Else NULL.
  Eventhood event;
  bool constant;             // It is written `true` or `false`.
  bool holds_without_points; // Of a scope's body: its value on a context that has no points.
  const Outline **children;
  size_t child_count;
  union {
    const OutlineWindow *window;
    const OutlineScope *scope;
    const OutlineChart *chart;
    const OutlineChoice *choice;
    struct {
      Relation relation;
      const char *time;
    };
  };
};

// With `filled_in`, the parameters around the part are shown by their values; else by their names.
// The result lives in the arena, and refers to the spec's charts.
const Outline *outline_of(Arena *arena, Spec *spec, Part part, bool filled_in);
