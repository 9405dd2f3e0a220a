#include "support/project.h"

#include "base/text.h"
#include "support/test.h"

#include <string.h>

static const SyntaxFile *load(void *context, const char *importer, const char *written,
                              const char **error) {
  (void)importer;
  Project *project = context;
  VECTOR_EACH (file, &project->files)
    if (strcmp((*file)->source.path, written) == 0)
      return syntax_retain(*file);
  *error = "there is no such file";
  return NULL;
}

static void add_files(Project *project, const char *text) {
  const char *path = "main.gil";
  for (const char *end = NULL; (end = strstr(text, "\n--- "));) {
    VECTOR_PUSH(&project->files, syntax_parse(path, text, (size_t)(end - text)));
    path = arena_substring(&project->arena, end + 5, strcspn(end + 5, "\n"));
    text = end + 6 + strlen(path);
  }
  VECTOR_PUSH(&project->files, syntax_parse(path, text, strlen(text)));
}

Project *project_new(const char *text) {
  Project *project = NEW(Project);
  char *copy = arena_string(&project->arena, text), *mark = strchr(copy, '$');
  if (mark) {
    project->mark = (uint32_t)(mark - copy);
    memmove(mark, mark + 1, strlen(mark));
  }
  add_files(project, copy);
  VECTOR_EACH (file, &project->files)
    VECTOR_PUSH(&project->snapshots, snapshot_new(*file, &(Loader){load, project}));
  project->snapshot = project->snapshots.items[0];
  project->logic = logic_new();
  project->spec = spec_new(project->logic, project->snapshot, NULL);
  return project;
}

void project_delete(Project *project) {
  spec_delete(project->spec);
  logic_delete(project->logic);
  VECTOR_EACH (snapshot, &project->snapshots)
    snapshot_release(*snapshot);
  VECTOR_EACH (file, &project->files)
    syntax_release(*file);
  VECTOR_FREE(&project->snapshots);
  VECTOR_FREE(&project->files);
  arena_free(&project->arena);
  free(project);
}

const char *project_text(Project *project, Location location) {
  return arena_substring(&project->arena, location.source->text + location.span.start,
                         location.span.end - location.span.start);
}

const char *project_diagnostics(Project *project) {
  Text text = {0};
  VECTOR_EACH (diagnostic, &project->spec->diagnostics)
    text_format(&text, "%s%s:%s", text.length ? " " : "", code_name(diagnostic->code),
                project_text(project, diagnostic->location));
  const char *result = arena_string(&project->arena, text_string(&text));
  text_free(&text);
  return result;
}

const Instance *project_instance(Project *project, const char *name) {
  const Instance *instance = spec_find_instance(project->spec, name);
  if (!instance)
    fail_msg("there is no instance %s", name);
  return instance;
}
