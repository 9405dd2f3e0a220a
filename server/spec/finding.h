// A diagnostic in the making, with what is needed to propose its fixes later.
#pragma once

#include "spec/model.h"
#include "spec/proposal.h"

typedef void Remedy(Proposals *proposals, const Finding *finding);

struct Finding {
  Diagnostic diagnostic;
  const Definition *definition; // Or NULL.
  const Ast *node;
  Remedy *remedy; // Or NULL.
  // For the remedy:
  const Ast *other;
  Type wanted;
  uint32_t offset;
};

// Reports on a node of the current definition, which an error fails. Never returns NULL, but a node
// keeps only its first finding of each code.
__attribute__((format(printf, 4, 5))) Finding *
model_report(Model *model, Code code, const Ast *node, const char *format, ...);
void model_relate(Model *model, Finding *finding, const Source *source, Span span,
                  const char *message);

// The text of a node of the current definition, on one line and cut short if it is long.
const char *model_excerpt(Model *model, const Ast *node);
const char *model_excerpt_of(Model *model, const SyntaxFile *file, Span span);
// "2" or "Idle"
const char *model_value_text(Model *model, const Definition *enumeration, int64_t value);
// "500ms", or "2.5" in a spec without units.
const char *model_time_text(Model *model, Rational time, bool has_unit);
