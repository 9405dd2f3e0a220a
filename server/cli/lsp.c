#include "cli/commands.h"
#include "lsp/transport.h"

#include <stdio.h>
#include <unistd.h>

static ExitStatus run_lsp(const Call *call) {
  (void)call;
  if (isatty(STDIN_FILENO))
    fputs("gilt: this is the language server, which an editor starts. Press Ctrl-D to leave.\n",
          stderr);
  return (ExitStatus)transport_serve();
}

const Command lsp_command = {
    .name = "lsp",
    .summary = "run the language server on standard input and output",
    .operands = "",
    .options = {{"--stdio", NULL, "changes nothing; some editors pass it"}},
    .run = run_lsp,
};
