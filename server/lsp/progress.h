// Tells the user of a check that takes long enough to notice. Short ones show nothing.
#pragma once

#include "lsp/session.h"

typedef struct Progress Progress;

Progress *progress_new(Server *server);
void progress_delete(Progress *progress);

// Checks that follow each other without an end are shown as one piece of work.
void progress_begin(Progress *progress, const char *path);
void progress_report(Progress *progress, size_t done, size_t total);
void progress_end(Progress *progress);
