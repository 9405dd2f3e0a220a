// A diagnostic as a compiler prints it: the place and message, the source with a caret, the
// related places and the fixes.
#pragma once

#include "cli/input.h"
#include "cli/terminal.h"

void excerpt_print(Terminal terminal, const Input *input, const Diagnostic *diagnostic);
// The errors among them, on standard error. False if there are none.
bool excerpt_print_errors(const Input *input, const Diagnostics *diagnostics);
