#include "lsp/handlers.h"
#include "syntax/format.h"

static void format_within(Request *request, Span range) {
  size_t count, first = 0;
  const Edit *edits = format_edits(request->document->file, &request->arena, &count);
  while (first < count && edits[first].span.end < range.start)
    first++;
  while (count > first && edits[count - 1].span.start > range.end)
    count--;
  request_reply(request, first < count ? json_of_edits(request->ruler, edits + first, count - first)
                                       : cJSON_CreateArray());
}

void handle_formatting(Request *request) {
  format_within(request, (Span){0, UINT32_MAX});
}

void handle_range_formatting(Request *request) {
  format_within(request, request->range);
}
