// What the files that fill a card share.
#pragma once

#include "check/analysis.h"
#include "draw/card/block.h"
#include "draw/reading/reading.h"

enum { NO_CURSOR = -1 };

typedef struct Composer {
  Card *card;
  Analysis *analysis;
  Spec *spec; // The analysis's, or a copy with an item added.
  const Budget *budget;
  int64_t cursor; // An editor shows the messages at this offset itself. Or NO_CURSOR.
} Composer;

typedef struct FindingRange {
  size_t first, end;
} FindingRange;

// compose.c
Composer composer_new(Analysis *analysis, const Budget *budget);
void compose_heading(Composer *composer, const SyntaxFile *file, const Ast *item);
void compose_prose(Composer *composer, const char *prose);
// The English reading and the diagram.
void compose_meaning(Composer *composer, Part part, bool filled_in, Vantage vantage);
// `name` says of what they are, or is NULL. `focus` is as for examples_find.
void compose_examples(Composer *composer, const char *name, const Formula *formula,
                      const Formula *focus, const Outcome *outcome);
// `only` is NULL for all of the item's instances.
void compose_item(Composer *composer, const Item *item, const Instance *only);
// The first of the instances with the worst verdict, or NULL if there are none.
const Instance *item_exemplar(const Analysis *analysis, const Item *item);

// compose_status.c
Tone verdict_tone(Verdict verdict);
Tone severity_tone(Severity severity);
void compose_verdicts(Composer *composer, const Item *item, const Instance *only);
// The diagnostics that start in the span of the root file.
FindingRange findings_in(const Analysis *analysis, Span span);
// Their messages, each with the run that shows why.
void compose_findings(Composer *composer, Span span);
