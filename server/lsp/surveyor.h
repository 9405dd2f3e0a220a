// Requests about the whole workspace. They read folders, which can take seconds, so their handlers
// run on a thread of their own, on a copy of the session as it was when the request came.
#pragma once

#include "lsp/request.h"

typedef struct Surveyor Surveyor;

Surveyor *surveyor_new(Server *server);
// Once the loop has run out. A request that is not yet answered keeps it running.
void surveyor_delete(Surveyor *surveyor);

// The handler may use the client, the workspace and the output of its request's server.
void surveyor_ask(const Request *request, void (*handle)(Request *request));
void surveyor_cancel(Surveyor *surveyor, const Json *id);

// As library_forget and library_trim, for the files that earlier requests have read.
void surveyor_forget(Surveyor *surveyor, const char *path);
void surveyor_trim(Surveyor *surveyor);
