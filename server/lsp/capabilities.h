// What the server offers.
#pragma once

#include "host/json.h"
#include "lsp/client.h"

// The protocol's ServerCapabilities, in the forms that this client takes.
Json *capabilities_for(const Client *client);
