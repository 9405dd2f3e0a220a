// Sends a document's diagnostics and status, whenever they differ from what the client has.
#pragma once

#include "lsp/session.h"

typedef struct Publisher Publisher;

Publisher *publisher_new(Server *server);
void publisher_delete(Publisher *publisher);

void publisher_send(Publisher *publisher, Document *document);
// Within a few milliseconds, so that news in quick succession makes one message.
void publisher_send_soon(Publisher *publisher, Document *document);
// For a document that has become due. Syntax errors, or their going, are sent at once. Otherwise
// the diagnostics wait a moment, in which a small spec is often checked.
void publisher_send_changed(Publisher *publisher, Document *document);
// Takes away the diagnostics of a document that is being closed.
void publisher_clear(Publisher *publisher, const Document *document);

// The protocol's Diagnostic, without related information. Safe on any thread.
Json *json_of_finding(const Finding *finding, Level level, Ruler ruler);
