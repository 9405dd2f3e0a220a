// Completion inside the quotes of an `import`, from the specs on disk.
#pragma once

#include "ide/ide.h"
#include "lsp/request.h"

// False if the request's position is elsewhere.
bool import_paths_complete(Request *request, Completions *completions);
