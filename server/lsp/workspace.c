#include "lsp/workspace.h"

#include "host/path.h"
#include "host/std_copy.h"
#include "host/uri.h"

#include <string.h>

static const SyntaxFile *unsaved_file(void *context, const char *path) {
  Document *document = workspace_find_path(context, path);
  return document ? document->file : NULL;
}

void workspace_init(Workspace *workspace) {
  *workspace = (Workspace){.library = {unsaved_file, workspace}};
}

void workspace_copy(Workspace *copy, Workspace *workspace) {
  workspace_init(copy);
  VECTOR_EACH (document, &workspace->documents) {
    workspace_snapshot(workspace, *document);
    VECTOR_PUSH(&copy->documents, document_copy(*document));
  }
  VECTOR_EACH (folder, &workspace->folders)
    VECTOR_PUSH(&copy->folders,
                (Folder){memory_string(folder->path), memory_string(folder->spelt)});
}

static void folder_free(Folder *folder) {
  free(folder->path);
  free(folder->spelt);
}

void workspace_free(Workspace *workspace) {
  VECTOR_EACH (document, &workspace->documents)
    document_delete(*document);
  VECTOR_FREE(&workspace->documents);
  VECTOR_EACH (folder, &workspace->folders)
    folder_free(folder);
  VECTOR_FREE(&workspace->folders);
  library_free(&workspace->library);
  free(workspace->std_path);
}

char *workspace_path_of(const char *uri) {
  char *spelt = uri ? uri_to_path(uri) : NULL;
  char *path = spelt ? path_canonical(spelt) : NULL;
  free(spelt);
  return path;
}

void workspace_remove_folder(Workspace *workspace, const char *uri) {
  char *path = workspace_path_of(uri);
  size_t kept = 0;
  VECTOR_EACH (folder, &workspace->folders) {
    if (path && strcmp(folder->path, path) == 0)
      folder_free(folder);
    else
      workspace->folders.items[kept++] = *folder;
  }
  workspace->folders.count = kept;
  free(path);
}

void workspace_add_folder(Workspace *workspace, const char *uri) {
  workspace_remove_folder(workspace, uri);
  char *path = workspace_path_of(uri);
  if (path)
    VECTOR_PUSH(&workspace->folders, (Folder){path, uri_to_path(uri)});
}

// A document that is no file imports from the first folder.
static char *invent_path(const Workspace *workspace, const char *uri) {
  char *name = memory_string(uri);
  for (char *slash = name; (slash = strchr(slash, '/'));)
    *slash = '_';
  char *here = path_canonical(workspace->folders.count ? workspace->folders.items[0].path : ".");
  char *path = path_join(here, name);
  free(here);
  free(name);
  return path;
}

Document *workspace_open(Workspace *workspace, const char *uri, const char *text) {
  char *path = workspace_path_of(uri);
  Document *document = document_new(uri, path ? path : invent_path(workspace, uri), text);
  VECTOR_PUSH(&workspace->documents, document);
  return document;
}

void workspace_close(Workspace *workspace, Document *document) {
  size_t kept = 0;
  VECTOR_EACH (other, &workspace->documents)
    if (*other != document)
      workspace->documents.items[kept++] = *other;
  workspace->documents.count = kept;
  document_delete(document);
  library_trim(&workspace->library);
}

Document *workspace_find(const Workspace *workspace, const char *uri) {
  VECTOR_EACH (document, &workspace->documents)
    if (strcmp((*document)->uri, uri) == 0)
      return *document;
  return NULL;
}

Document *workspace_find_path(const Workspace *workspace, const char *path) {
  VECTOR_EACH (document, &workspace->documents)
    if (strcmp((*document)->path, path) == 0)
      return *document;
  return NULL;
}

const Snapshot *workspace_snapshot(Workspace *workspace, Document *document) {
  if (!document->is_stale)
    return document->snapshot;
  Loader loader = library_loader(&workspace->library);
  const Snapshot *older = document->snapshot;
  document->snapshot = snapshot_new(document->file, &loader);
  document->is_stale = false;
  snapshot_release(older);
  return document->snapshot;
}

static char *uri_of_std(Workspace *workspace) {
  if (!workspace->std_path)
    workspace->std_path = std_copy_path();
  return workspace->std_path ? uri_from_path(workspace->std_path) : memory_string(STD_PATH);
}

char *workspace_uri_of(Workspace *workspace, const char *path) {
  if (strcmp(path, STD_PATH) == 0)
    return uri_of_std(workspace);
  const Document *document = workspace_find_path(workspace, path);
  if (document)
    return memory_string(document->uri);
  VECTOR_EACH (folder, &workspace->folders) {
    const char *rest = path_below(path, folder->path);
    if (!rest)
      continue;
    char *spelt = path_join(folder->spelt, rest);
    char *uri = uri_from_path(spelt);
    free(spelt);
    return uri;
  }
  return uri_from_path(path);
}
