// Takes one message to its handler, or answers it with the protocol's error.
#pragma once

#include "lsp/session.h"

void dispatch_message(Server *server, const Json *message);
