#include "lsp/document.h"

#include "host/library.h"

#include <string.h>

Document *document_new(const char *uri, char *path, const char *text) {
  Text bytes = {0};
  json_read_text(text, &bytes);
  Document *document = NEW(Document);
  *document = (Document){
      .uri = memory_string(uri),
      .path = path,
      .buffer = buffer_new(path, text_string(&bytes), bytes.length),
      .is_edited = true,
      .is_stale = true,
      .findings = NEW(Findings),
  };
  text_free(&bytes);
  return document;
}

Document *document_copy(const Document *document) {
  Document *copy = NEW(Document);
  *copy = (Document){
      .uri = memory_string(document->uri),
      .path = memory_string(document->path),
      .version = document->version,
      .file = syntax_retain(document->file),
      .snapshot = snapshot_retain(document->snapshot),
  };
  return copy;
}

void document_delete(Document *document) {
  snapshot_release(document->snapshot);
  syntax_release(document->file);
  findings_delete(document->findings);
  buffer_delete(document->buffer);
  free(document->path);
  free(document->uri);
  free(document);
}

// Clients often resend whole lines, or the whole text. Leaving out what stays the same keeps the
// findings there in place, and the parse small.
static void replace(Document *document, Span span, const char *text, size_t length) {
  const char *old = buffer_source(document->buffer)->text;
  while (length && span.start < span.end && old[span.start] == *text) {
    span.start++;
    text++;
    length--;
  }
  while (length && span.start < span.end && old[span.end - 1] == text[length - 1]) {
    span.end--;
    length--;
  }
  buffer_edit(document->buffer, span, text, length);
  findings_shift(document->findings, span, length);
  document->focus = span.start + length;
  while (document->focus > span.start && strchr(" \t\r\n", text[document->focus - span.start - 1]))
    document->focus--;
}

bool document_change(Document *document, const Json *change, ColumnUnit unit) {
  const Source *source = buffer_source(document->buffer);
  const char *text = json_string_at(change, "text");
  const Json *range = json_at(change, "range");
  Span span = {0, source->length};
  if (!text ||
      (range && !cJSON_IsNull(range) && !json_read_range(range, (Ruler){source, unit}, &span)))
    return false;
  Text bytes = {0};
  json_read_text(text, &bytes);
  replace(document, span, text_string(&bytes), bytes.length);
  text_free(&bytes);
  return true;
}

void document_parse(Document *document) {
  const SyntaxFile *file = buffer_snapshot(document->buffer);
  syntax_release(document->file);
  document->file = file;
  document->is_edited = false;
}

static bool names_path(const Import *import, const char *path) {
  char *named = library_import_path(import);
  bool is_same = named && strcmp(named, path) == 0;
  free(named);
  return is_same;
}

bool document_imports(const Document *document, const char *path) {
  for (size_t i = 0; document->snapshot && i < document->snapshot->import_count; i++)
    if (names_path(&document->snapshot->imports[i], path))
      return true;
  return false;
}

bool document_has_diagnostic(const Document *document, Span span) {
  VECTOR_EACH (diagnostic, &document->file->diagnostics)
    if (spans_touch(diagnostic->location.span, span))
      return true;
  VECTOR_EACH (finding, &document->findings->list)
    if (spans_touch(finding->span, span))
      return true;
  return false;
}
