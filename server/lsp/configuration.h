// Keeps the server's settings in step with the editor's.
#pragma once

#include "lsp/session.h"

void configuration_initialize(Server *server, const Json *options);
// Asks for the settings, if the client can be asked.
void configuration_fetch(Server *server);
void configuration_did_change(Server *server, const Json *params);
