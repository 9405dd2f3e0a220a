// A file that the editor has open.
#pragma once

#include "host/places.h"
#include "lsp/findings.h"
#include "syntax/buffer.h"

typedef struct Document {
  char *uri; // Exactly as the client sent it.
  char *path;
  int64_t version;
  Buffer *buffer;
  bool is_edited;           // The buffer has changes that `file` lacks.
  const SyntaxFile *file;   // NULL until it is first parsed.
  const Snapshot *snapshot; // Read it through workspace_snapshot.
  bool is_stale;            // The snapshot is older than the file or one of its imports.
  Findings *findings;

  // For the checker.
  bool is_due;
  bool is_newly_due; // The client has not been told yet.
  bool had_turn;     // A check of this state was put aside for another document's.
  uint64_t touched;  // Later edits have larger numbers.
  uint32_t focus;    // Where the last edit was.

  // For the publisher.
  bool has_news, showed_syntax_errors;
  Fingerprint sent_diagnostics, sent_status;
  uint64_t shown_standings;
} Document;

// Takes over the path.
Document *document_new(const char *uri, char *path, const char *text);
// Its URI, path, version, file and snapshot, which is not stale. The copy cannot be edited.
Document *document_copy(const Document *document);
void document_delete(Document *document);

// Applies one of didChange's `contentChanges`. False if it is malformed.
bool document_change(Document *document, const Json *change, ColumnUnit unit);
// Brings `file` up to date with the buffer.
void document_parse(Document *document);
// Whether its last snapshot took in the file at the canonical path, or tried to.
bool document_imports(const Document *document, const char *path);
// Whether one of the diagnostics known so far touches the span.
bool document_has_diagnostic(const Document *document, Span span);

static inline bool spans_touch(Span a, Span b) {
  return a.start <= b.end && b.start <= a.end;
}
