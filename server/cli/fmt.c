#include "cli/commands.h"
#include "cli/excerpt.h"
#include "host/console.h"
#include "host/spec_file.h"
#include "syntax/format.h"

#include <string.h>

static bool is_same(const Text *text, const Source *source) {
  return text->length == source->length &&
         memcmp(text_string(text), source->text, text->length) == 0;
}

static ExitStatus save(const char *name, const Text *formatted, Encoding encoding) {
  Text bytes = {0};
  const char *problem = NULL;
  if (!encoding_encode(&bytes, encoding, text_string(formatted), formatted->length))
    problem = "it holds bytes that are not text in its own encoding";
  else if (strcmp(name, "-") == 0)
    console_write(CONSOLE_OUT, text_string(&bytes), bytes.length);
  else
    problem = disk_replace(name, text_string(&bytes), bytes.length);
  text_free(&bytes);
  if (problem)
    terminal_error("cannot format %s: %s", name, problem);
  return problem ? STATUS_CANNOT_RUN : STATUS_FINE;
}

static ExitStatus format_file(const Input *input, Encoding encoding, bool only_check) {
  const SyntaxFile *file = input->snapshot->root;
  Text formatted = {0};
  format_write(&formatted, file);
  bool differs = !is_same(&formatted, &file->source);
  ExitStatus status = STATUS_FINE;
  if (only_check && differs) {
    char *name = input_name_of(input, &file->source);
    terminal_print_inline(terminal_of(CONSOLE_OUT), STYLE_STRONG, name);
    console_put(CONSOLE_OUT, ": not formatted\n");
    free(name);
    status = STATUS_FOUND;
  } else if (!only_check && (differs || strcmp(input->name, "-") == 0)) {
    status = save(input->name, &formatted, encoding);
  }
  text_free(&formatted);
  return status;
}

static ExitStatus format_named(const char *name, bool only_check) {
  SpecFile read = spec_file_read(name);
  if (!read.syntax) {
    terminal_error("cannot read %s: %s", name, read.problem);
    return STATUS_CANNOT_RUN;
  }
  Input input = {name, snapshot_new(read.syntax, NULL)};
  bool has_errors = excerpt_print_errors(&input, &read.syntax->diagnostics);
  ExitStatus status = has_errors ? STATUS_FOUND : STATUS_FINE;
  // Only its beginning was read.
  if (!read.is_oversized)
    status = status_worse(status, format_file(&input, read.encoding, only_check));
  input_close(&input);
  syntax_release(read.syntax);
  return status;
}

static ExitStatus run_fmt(const Call *call) {
  Paths names = {0};
  ExitStatus status = input_list(call, &names) ? STATUS_FINE : STATUS_CANNOT_RUN;
  VECTOR_EACH (name, &names)
    status = status_worse(status, format_named(*name, call_option(call, "--check")));
  paths_free(&names);
  return status;
}

const Command fmt_command = {
    .name = "fmt",
    .summary = "rewrite specs in the canonical layout",
    .operands = "FILE|FOLDER...",
    .details = "Only white space changes. An item with a syntax error is reported and left as it "
               "is.\nWith -, standard input is formatted to standard output.",
    .options = {{"--check", NULL, "change nothing; list what would change, and fail"}},
    .run = run_fmt,
};
