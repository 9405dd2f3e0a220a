// What the files that tell a story share.
#pragma once

#include "draw/story/story.h"

enum { MOST_FACTS = 5 };

typedef struct Facts {
  const Variable *variables[MOST_FACTS];
  size_t count;
  bool more;
  const char *note;
} Facts;

typedef struct Teller {
  Arena *arena;
  Evaluator *evaluator;
  const Run *run;
  const Budget *budget;
  bool has_units;
  int questions_left; // For the evaluator; bounds the work on a huge formula.
  Story story;
  Facts facts; // The latest that were marked.
} Teller;

// story.c
// Marks why the formula has the value, which it does have, on the context.
void teller_explain(Teller *teller, const Formula *formula, bool value, Context context);
// False also if that is not known.
bool teller_has_value(Teller *teller, const Formula *formula, bool value, Context context);
void teller_mark(Teller *teller, Mark mark);
void teller_mark_point(Teller *teller, Point point, const char *note);
const char *teller_text(Teller *teller, const Formula *formula, bool value);
const char *teller_window(Teller *teller, const Window *window);
// "a never occurs", for a formula that is looked for in vain.
const char *teller_absence(Teller *teller, const Formula *formula, const Window *window);

// facts.c
// Marks the values of the signals that give formulas of one step their value.
void teller_mark_facts(Teller *teller, const Formula *const *formulas, size_t count,
                       Context context);

// scope.c
void teller_explain_scope(Teller *teller, const Formula *formula, bool value, Context context);
// Marks the stretch of the context whose delay from its start is in the window.
void teller_mark_window(Teller *teller, Context context, const Window *window, const char *note);
