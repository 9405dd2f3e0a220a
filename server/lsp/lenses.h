// A code lens with each item's verdict.
#pragma once

#include "lsp/request.h"

typedef struct Lenses Lenses;

Lenses *lenses_new(Server *server);
void lenses_delete(Lenses *lenses);

void lenses_answer(Request *request);
// The document's findings were published.
void lenses_update(Lenses *lenses, Document *document);
// Answers the requests that wait for the document, which is about to be deleted.
void lenses_drop(Lenses *lenses, const Document *document);
void lenses_cancel(Lenses *lenses, const Json *id);
