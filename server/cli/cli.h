// The command line.
#pragma once

// `arguments` is what follows the program's name. Returns the exit status.
int cli_run(char **arguments, int count);
