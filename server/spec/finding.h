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
