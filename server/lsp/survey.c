#include "lsp/survey.h"

#include "base/limits.h"
#include "host/path.h"

static bool is_in_a_folder(const Workspace *workspace, const char *path) {
  VECTOR_EACH (folder, &workspace->folders)
    if (path_below(path, folder->path))
      return true;
  return false;
}

// False if time ran out. A folder that cannot be read holds nothing that could be edited.
static bool list_files(const Request *request, Paths *paths) {
  const double listing_seconds = 1;
  const Workspace *workspace = &request->server->workspace;
  const Document *around = request->document;
  Budget budget = budget_start(listing_seconds, request->cancelled);
  Text unreadable = {0};
  if (around && !is_in_a_folder(workspace, around->path)) {
    char *folder = path_folder(around->path);
    disk_find_specs(folder, false, &budget, paths, &unreadable);
    free(folder);
  }
  VECTOR_EACH (folder, &workspace->folders)
    disk_find_specs(folder->path, true, &budget, paths, &unreadable);
  text_free(&unreadable);
  return !budget_is_spent(&budget);
}

// Returns the size of the file.
static size_t add_file(Survey *survey, Workspace *workspace, const char *listed) {
  char *path = path_canonical(listed);
  const char *problem;
  const SyntaxFile *file = workspace_find_path(workspace, path)
                               ? NULL
                               : library_load(&workspace->library, path, &problem);
  free(path);
  if (!file)
    return 0;
  Loader loader = library_loader(&workspace->library);
  VECTOR_PUSH(&survey->snapshots, snapshot_new(file, &loader));
  syntax_release(file);
  return VECTOR_LAST(&survey->snapshots)->root->source.length;
}

Survey survey_take(const Request *request) {
  const double reading_seconds = 3;
  Workspace *workspace = &request->server->workspace;
  Paths paths = {0};
  Survey survey = {.is_complete = list_files(request, &paths)};
  VECTOR_EACH (document, &workspace->documents)
    VECTOR_PUSH(&survey.snapshots, snapshot_retain(workspace_snapshot(workspace, *document)));
  Budget budget = budget_start(reading_seconds, request->cancelled);
  size_t read = 0, bytes = 0;
  while (read < paths.count && bytes < LIMIT_FILE_BYTES && !budget_is_spent(&budget))
    bytes += add_file(&survey, workspace, paths.items[read++]);
  survey.is_complete &= read == paths.count;
  paths_free(&paths);
  if (budget_is_cancelled(&budget))
    survey_free(&survey); // Nobody waits for a search of it.
  else
    library_trim(&workspace->library);
  return survey;
}

void survey_free(Survey *survey) {
  VECTOR_EACH (snapshot, &survey->snapshots)
    snapshot_release(*snapshot);
  VECTOR_FREE(&survey->snapshots);
}
