// Keeps the findings of the open documents up to date, on a thread of its own.
#pragma once

#include "lsp/session.h"

typedef struct Checker Checker;

Checker *checker_new(Server *server);
// Cancels its work. It frees itself, and touches the server no more.
void checker_close(Checker *checker);

// Cancels any check of the document, which has changed or is about to be deleted.
void checker_drop(Checker *checker, const Document *document);
// Starts on the documents that are due. All of them are parsed.
void checker_resume(Checker *checker);
