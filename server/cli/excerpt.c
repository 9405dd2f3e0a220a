#include "cli/excerpt.h"

#include <stdio.h>
#include <string.h>

enum {
  MOST_LINES = 4,    // Of one span, or of one side of a fix.
  MOST_RELATED = 12, // A conflict can involve hundreds.
  MOST_FIXES = 4,
  CONTEXT_BYTES = 60,
  LONGEST_LINE_BYTES = 200,
  TAB_COLUMNS = 4,
};

typedef struct Excerpt {
  Terminal terminal;
  const Input *input;
  int margin; // The width of a line number.
} Excerpt;

static uint32_t line_of(const Source *source, uint32_t offset) {
  return source_position(source, offset, COLUMNS_UTF8).line;
}

static uint32_t last_line_of(const Source *source, Span span) {
  return line_of(source, span.end > span.start ? span.end - 1 : span.end);
}

static uint32_t clamp(uint32_t offset, Span span) {
  return offset < span.start ? span.start : offset > span.end ? span.end : offset;
}

static uint32_t character_start(const char *text, Span line, uint32_t offset) {
  while (offset > line.start && offset < line.end && (text[offset] & 0xC0) == 0x80)
    offset--;
  return offset;
}

// The part of a line that is shown: all of it, unless it is very long.
static Span window_of(const char *text, Span line, uint32_t focus) {
  if (line.end - line.start <= LONGEST_LINE_BYTES)
    return line;
  uint32_t start = focus - line.start > CONTEXT_BYTES ? focus - CONTEXT_BYTES : line.start;
  uint32_t end = clamp(start + 2 * CONTEXT_BYTES, line);
  return (Span){character_start(text, line, start), character_start(text, line, end)};
}

// Returns the columns filled.
static size_t add_source(Text *out, const char *text, uint32_t start, uint32_t end) {
  size_t columns = 0;
  while (start < end) {
    const char *tab = memchr(text + start, '\t', end - start);
    uint32_t stop = tab ? (uint32_t)(tab - text) : end;
    columns += terminal_escape(out, text + start, stop - start) + (tab ? TAB_COLUMNS : 0);
    text_repeat(out, ' ', tab ? TAB_COLUMNS : 0);
    start = stop + 1;
  }
  return columns;
}

// Adds a line, and returns the columns of the mark, which lies within it.
static Span add_line(Text *out, const char *text, Span line, Span mark) {
  Span window = window_of(text, line, mark.start);
  mark.end = clamp(mark.end, window);
  size_t before = window.start > line.start ? terminal_escape(out, "...", 3) : 0;
  before += add_source(out, text, window.start, mark.start);
  size_t width = add_source(out, text, mark.start, mark.end);
  add_source(out, text, mark.end, window.end);
  text_add(out, window.end < line.end ? "..." : "");
  return (Span){before, before + (width ? width : 1)};
}

static void print_margin(const Excerpt *excerpt, char bar) {
  terminal_print(excerpt->terminal, STYLE_MARGIN, " %*s %c", excerpt->margin, "", bar);
}

static void print_marked_line(const Excerpt *excerpt, Location location, uint32_t number,
                              Style style) {
  const char *text = location.source->text;
  Span line = source_line(location.source, number);
  Span mark = {clamp(location.span.start, line), clamp(location.span.end, line)};
  bool is_first = location.span.start >= line.start;
  while (!is_first && mark.start < mark.end &&
         (text[mark.start] == ' ' || text[mark.start] == '\t'))
    mark.start++;
  Text shown = {0};
  Span columns = add_line(&shown, text, line, mark);
  terminal_print(excerpt->terminal, STYLE_MARGIN, " %*u |", excerpt->margin, number + 1);
  terminal_print(excerpt->terminal, STYLE_PLAIN, "%s%s\n", shown.length ? " " : "",
                 text_string(&shown));
  if (is_first || mark.start < mark.end) {
    text_truncate(&shown, 0);
    text_repeat(&shown, ' ', columns.start);
    text_repeat(&shown, style == STYLE_MARGIN ? '-' : '^', columns.end - columns.start);
    print_margin(excerpt, '|');
    terminal_print(excerpt->terminal, style, " %s\n", shown.bytes);
  }
  text_free(&shown);
}

static void print_source(const Excerpt *excerpt, Location location, Style style) {
  uint32_t first = line_of(location.source, location.span.start);
  uint32_t last = last_line_of(location.source, location.span);
  for (uint32_t number = first; number <= last; number++) {
    if (number == first + MOST_LINES - 1 && number < last) {
      print_margin(excerpt, ':');
      terminal_print(excerpt->terminal, STYLE_PLAIN, "\n");
      number = last;
    }
    print_marked_line(excerpt, location, number, style);
  }
}

static void print_place(const Excerpt *excerpt, Location location) {
  Position position = source_position(location.source, location.span.start, COLUMNS_CODE_POINTS);
  char *name = input_name_of(excerpt->input, location.source);
  terminal_print_inline(excerpt->terminal, STYLE_STRONG, name);
  terminal_print(excerpt->terminal, STYLE_STRONG, ":%u:%u: ", position.line + 1,
                 position.column + 1);
  free(name);
}

// To leave out a single one would save nothing.
static size_t shown_of(size_t count, size_t most) {
  return count <= most + 1 ? count : most;
}

static void print_omission(const Excerpt *excerpt, size_t count, size_t most, const char *things) {
  if (shown_of(count, most) == count)
    return;
  print_margin(excerpt, '=');
  terminal_print(excerpt->terminal, STYLE_PLAIN, " and %zu more %s, in --format json\n",
                 count - most, things);
}

static void print_related(const Excerpt *excerpt, const Diagnostic *diagnostic) {
  for (size_t i = 0; i < shown_of(diagnostic->related_count, MOST_RELATED); i++) {
    const Related *related = &diagnostic->related[i];
    print_place(excerpt, related->location);
    terminal_print(excerpt->terminal, STYLE_MARGIN, "note: ");
    terminal_print_inline(excerpt->terminal, STYLE_PLAIN, related->message);
    terminal_print(excerpt->terminal, STYLE_PLAIN, "\n");
    print_source(excerpt, related->location, STYLE_MARGIN);
  }
  print_omission(excerpt, diagnostic->related_count, MOST_RELATED, "places");
}

// The lines that an edit leaves behind, as far as they hold something new.
static void print_edited(const Excerpt *excerpt, const char *text, Span changed, uint32_t number) {
  uint32_t start = 0;
  for (size_t printed = 0; printed < MOST_LINES && start <= changed.end;) {
    Span line = {start, start + strcspn(text + start, "\r\n")};
    Span mark = {clamp(changed.start, line), clamp(changed.end, line)};
    bool is_new = mark.start < mark.end || changed.start == changed.end;
    if (is_new && line.start + strspn(text + start, " \t") < line.end) {
      Text shown = {0};
      add_line(&shown, text, line, mark);
      terminal_print(excerpt->terminal, STYLE_MARGIN, " %*u +", excerpt->margin, number + 1);
      terminal_print(excerpt->terminal, STYLE_GOOD, " %s\n", shown.bytes);
      text_free(&shown);
      printed++;
    }
    if (!text[line.end])
      break;
    number += source_ends_line(text, line.end);
    start = line.end + 1;
  }
}

static void print_preview(const Excerpt *excerpt, const Source *source, const Fix *fix) {
  Span edited = {fix->edits[0].span.start, fix->edits[fix->edit_count - 1].span.end};
  uint32_t first = line_of(source, edited.start), last = line_of(source, edited.end);
  Span lines = {source_line(source, first).start, source_line(source, last).end};
  bool deletes_lines = fix->edit_count == 1 && !*fix->edits[0].text && edited.start == lines.start;
  if (last - first >= MOST_LINES || lines.end - lines.start > 1 << 16 || deletes_lines)
    return;
  Text result = {0};
  uint32_t copied = lines.start;
  for (size_t i = 0; i < fix->edit_count; i++) {
    text_add_bytes(&result, source->text + copied, fix->edits[i].span.start - copied);
    text_add(&result, fix->edits[i].text);
    copied = fix->edits[i].span.end;
  }
  Span changed = {edited.start - lines.start, result.length};
  text_add_bytes(&result, source->text + copied, lines.end > copied ? lines.end - copied : 0);
  print_edited(excerpt, text_string(&result), changed, first);
  text_free(&result);
}

static void print_fixes(const Excerpt *excerpt, const Diagnostic *diagnostic) {
  for (size_t i = 0; i < shown_of(diagnostic->fix_count, MOST_FIXES); i++) {
    const Fix *fix = &diagnostic->fixes[i];
    print_margin(excerpt, '=');
    terminal_print(excerpt->terminal, STYLE_GOOD, i ? " or: " : " fix: ");
    terminal_print_inline(excerpt->terminal, STYLE_PLAIN, fix->title);
    terminal_print(excerpt->terminal, STYLE_PLAIN, "\n");
    if (i == 0 && fix->edit_count)
      print_preview(excerpt, diagnostic->location.source, fix);
  }
  print_omission(excerpt, diagnostic->fix_count, MOST_FIXES, "fixes");
}

static int margin_for(const Snapshot *snapshot) {
  uint32_t longest = 100;
  for (size_t i = 0; i < snapshot->file_count; i++)
    if (snapshot->files[i]->source.line_count > longest)
      longest = snapshot->files[i]->source.line_count;
  return snprintf(NULL, 0, "%u", longest);
}

void excerpt_print(Terminal terminal, const Input *input, const Diagnostic *diagnostic) {
  static const Style styles[] = {[SEVERITY_ERROR] = STYLE_ERROR,
                                 [SEVERITY_WARNING] = STYLE_WARNING,
                                 [SEVERITY_HINT] = STYLE_HINT};
  Excerpt excerpt = {terminal, input, margin_for(input->snapshot)};
  Severity severity = code_severity(diagnostic->code);
  print_place(&excerpt, diagnostic->location);
  terminal_print(terminal, styles[severity], "%s: ", severity_name(severity));
  terminal_print_inline(terminal, STYLE_STRONG, diagnostic->message);
  terminal_print(terminal, styles[severity], " [%s]\n", code_name(diagnostic->code));
  print_source(&excerpt, diagnostic->location, styles[severity]);
  print_related(&excerpt, diagnostic);
  print_fixes(&excerpt, diagnostic);
}

bool excerpt_print_errors(const Input *input, const Diagnostics *diagnostics) {
  bool has_error = false;
  VECTOR_EACH (diagnostic, diagnostics) {
    if (code_severity(diagnostic->code) != SEVERITY_ERROR)
      continue;
    excerpt_print(terminal_of(CONSOLE_ERROR), input, diagnostic);
    has_error = true;
  }
  return has_error;
}
