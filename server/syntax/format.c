// Turns the layout into edits. The comments in a gap cut it into stretches of white space: a
// comment that trailed a token still does, and one that started a line starts one again.
#include "syntax/format.h"

#include "syntax/edit.h"
#include "syntax/layout.h"

#include <string.h>

typedef struct Formatter {
  const SyntaxFile *file;
  const char *line_end;
  Arena *arena;
  VECTOR(Edit) edits;
  Text space;
} Formatter;

static void set_space(Formatter *formatter, Span span, size_t line_ends, size_t spaces) {
  Text *space = &formatter->space;
  const char *own = source_first_line_end(&formatter->file->source, span);
  text_truncate(space, 0);
  for (size_t i = 0; i < line_ends; i++)
    text_add(space, own ? own : formatter->line_end);
  text_repeat(space, ' ', spaces);
  if (space->length != span.end - span.start ||
      memcmp(space->bytes, formatter->file->source.text + span.start, space->length) != 0)
    VECTOR_PUSH(&formatter->edits, (Edit){span, arena_string(formatter->arena, space->bytes)});
}

// None, one, or two for any number of blank lines.
static size_t line_ends_in(const Formatter *formatter, Span span) {
  size_t count = 0;
  for (uint32_t at = span.start; at < span.end && count < 2; at++)
    count += source_ends_line(formatter->file->source.text, at);
  return count;
}

// Returns the index of the first comment after the gap.
static size_t format_gap(Formatter *formatter, Gap gap, size_t index, size_t comment) {
  const SyntaxFile *file = formatter->file;
  const Token *next = &file->tokens[index];
  uint32_t start = strncmp(file->source.text, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0;
  uint32_t from = index > 0 ? next[-1].span.end : start;
  bool closes = next->kind == TOKEN_CLOSE_BRACE || next->kind == TOKEN_CLOSE_PAREN;
  bool has_comment = false, has_broken = index == 0;
  for (; comment < file->comment_count && file->comments[comment].start < next->span.start;
       comment++) {
    Span before = {from, file->comments[comment].start};
    size_t lines = from == start ? 0 : line_ends_in(formatter, before);
    if (lines)
      set_space(formatter, before, gap.keeps_blank ? lines : 1, gap.indent + closes * LAYOUT_STEP);
    else
      set_space(formatter, before, 0, from > start);
    has_comment = true;
    has_broken |= lines > 0;
    from = file->comments[comment].end;
  }
  Span last = {from, next->span.start};
  size_t lines = line_ends_in(formatter, last);
  if (from == start)
    set_space(formatter, last, 0, 0);
  else if (next->kind == TOKEN_END)
    set_space(formatter, last, 1, 0);
  else if (gap.breaks && (lines || !has_broken || closes))
    set_space(formatter, last, gap.keeps_blank && lines == 2 ? 2 : 1, gap.indent);
  else
    set_space(formatter, last, 0, has_comment || !gap.is_tight);
  return comment;
}

const Edit *format_edits(const SyntaxFile *file, Arena *arena, size_t *count) {
  Formatter formatter = {file, source_line_end(&file->source), arena};
  Gap *gaps = layout_gaps(file);
  for (size_t i = 0, comment = 0; i <= file->token_count; i++)
    comment = gaps[i].is_verbatim ? syntax_comments_before(file, file->tokens[i].span.start)
                                  : format_gap(&formatter, gaps[i], i, comment);
  *count = formatter.edits.count;
  const Edit *edits = arena_copy(arena, formatter.edits.items, *count, sizeof *edits);
  VECTOR_FREE(&formatter.edits);
  text_free(&formatter.space);
  free(gaps);
  return edits;
}

void format_write(Text *out, const SyntaxFile *file) {
  Arena arena = {0};
  size_t count;
  const Edit *edits = format_edits(file, &arena, &count);
  edits_apply(out, file->source.text, file->source.length, edits, count);
  arena_free(&arena);
}
