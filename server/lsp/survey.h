// Every spec that a question about the whole workspace has to look at.
#pragma once

#include "ide/ide.h"
#include "lsp/request.h"

typedef struct Survey {
  VECTOR(const Snapshot *) snapshots;
  bool is_complete; // The folders were small enough to be read in a few seconds.
} Survey;

// The open documents, and the files in the workspace's folders. If the request is about a document
// that lies in none of those, its own folder counts too.
Survey survey_take(const Request *request);
void survey_free(Survey *survey);

static inline Snapshots survey_snapshots(const Survey *survey) {
  return (Snapshots){survey->snapshots.items, survey->snapshots.count};
}
