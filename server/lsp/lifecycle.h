// The beginning and the end of a session.
#pragma once

#include "lsp/request.h"

void lifecycle_initialize(Request *request);
void lifecycle_initialized(Server *server, const Json *params);
void lifecycle_shutdown(Request *request);
