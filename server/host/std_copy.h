// The built-in pattern library as a file, since an editor can only go to a definition in one.
#pragma once

// Writes it, read-only, to the user's cache folder unless it is there. Returns the path, which the
// caller frees, or NULL if it cannot be written.
char *std_copy_path(void);
