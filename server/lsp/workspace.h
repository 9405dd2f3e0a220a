// The open documents, the folders around them, and the way between URIs and paths.
#pragma once

#include "host/library.h"
#include "lsp/document.h"

typedef struct Folder {
  char *path;  // Canonical.
  char *spelt; // As the client knows it, which may be through a link.
} Folder;

typedef struct Workspace {
  VECTOR(Document *) documents;
  VECTOR(Folder) folders;
  Library library;
  char *std_path; // Where `std` was written for the editor to show; NULL until then.
} Workspace;

// The workspace must not move afterwards.
void workspace_init(Workspace *workspace);
// The same, but with the folders and parsed documents of another, for a second thread to read.
void workspace_copy(Workspace *copy, Workspace *workspace);
void workspace_free(Workspace *workspace);

// Both ignore a URI that is NULL or names no local folder.
void workspace_add_folder(Workspace *workspace, const char *uri);
void workspace_remove_folder(Workspace *workspace, const char *uri);

Document *workspace_open(Workspace *workspace, const char *uri, const char *text);
// Deletes the document.
void workspace_close(Workspace *workspace, Document *document);
// Each gives NULL if no such document is open.
Document *workspace_find(const Workspace *workspace, const char *uri);
Document *workspace_find_path(const Workspace *workspace, const char *path);

// The parsed document with its imports, unsaved ones included. Valid until either changes.
const Snapshot *workspace_snapshot(Workspace *workspace, Document *document);

// The canonical path, or NULL if the URI names no local file. The caller frees it.
char *workspace_path_of(const char *uri);
// The URI by which the client knows a file. The caller frees it.
char *workspace_uri_of(Workspace *workspace, const char *path);
