// Guards as Boolean expressions.
#pragma once

#include "export/guards.h"

typedef struct GuardSyntax {
  const char *truth, *conjunction, *disjunction;
  void (*write_literal)(void *context, Text *out, Literal literal);
  void *context;
} GuardSyntax;

// The guard must be satisfiable. False if the text has grown past LIMIT_FILE_BYTES.
bool guard_write(Text *out, Guards *guards, Node guard, const GuardSyntax *syntax);
// What an abbreviation stands for.
void guard_write_events(Text *out, Guards *guards, const Formula *events,
                        const GuardSyntax *syntax);
