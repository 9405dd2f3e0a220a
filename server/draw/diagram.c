// Contexts, invariants, eventualities and connectives. As in GIL, a formula under the left end of a
// line speaks of its first point, an indented one of every point, and one under a diamond of some.
#include "draw/drafter.h"
#include "draw/label.h"

enum { SNUG_COLUMNS = 60, INDENT = 3, REACH = 10, NARROWEST = 18, MOST_LINES = 6 };
enum { MOST_INSETS = 8, MOST_ROWS = 200 };

static Arena *arena_of(Drafter *drafter) {
  return &drafter->figure.arena;
}

void drafter_line(Drafter *drafter, Lane lane, const char *tag) {
  figure_add(&drafter->figure, (Shape){SHAPE_INTERVAL, TONE_PLAIN, lane.style, lane.x, drafter->y++,
                                       lane.x2, .text = tag});
}

static void pay_line(Drafter *drafter, Lane *lane) {
  if (lane->owed)
    drafter_line(drafter, *lane, NULL);
  lane->owed = false;
}

static Lane lane_from(Lane lane, int x) {
  return (Lane){x, lane.x2, lane.style & STYLE_CLOSED};
}

int drafter_text(Drafter *drafter, int x, Tone tone, const char *text) {
  Lines lines = label_wrap(arena_of(drafter), text, drafter->right + 1 - x, MOST_LINES);
  drafter->cramped |= lines.count > 1;
  int end = x;
  for (int i = 0; i < lines.count; i++)
    end = figure_text(&drafter->figure, x, drafter->y++, tone, lines.items[i]);
  return end;
}

void drafter_inset(Drafter *drafter, const Outline *outline, Lane lane) {
  pay_line(drafter, &lane);
  drafter->cramped = true;
  if (drafter->insets.count == MOST_INSETS) {
    drafter_text(drafter, lane.x, TONE_PLAIN, outline->text);
    return;
  }
  char name[] = {'(', (char)('A' + drafter->insets.count), ')', '\0'};
  VECTOR_PUSH(&drafter->insets, outline);
  drafter_text(drafter, lane.x, TONE_ACCENT, name);
}

const char *drafter_window(Drafter *drafter, const char *keyword, const OutlineWindow *window) {
  return arena_format(arena_of(drafter), "%s %s", keyword, window->text);
}

void drafter_brace(Drafter *drafter, int x, int x2, const char *text) {
  const char *shown = label_cut(arena_of(drafter), text, x2 - x - 3);
  drafter->cramped |= shown != text;
  figure_add(&drafter->figure, (Shape){SHAPE_BRACE, TONE_ACCENT, 0, x, drafter->y, x2, .text = shown});
}

static int at_most(int value, int limit) {
  return value < limit ? value : limit;
}

static void draw_invariant(Drafter *drafter, const Outline *outline, Lane lane) {
  const Outline *body = outline->children[0];
  const char *keyword = outline->kind == OUTLINE_ALWAYS ? "always" : "never";
  int x = lane.x;
  if (outline->window) {
    const char *text = drafter_window(drafter, "for", outline->window);
    x += outline->window->low ? 2 * INDENT : 0;
    int end = outline->window->high ? x + label_width(text) + 2 * REACH : lane.x2;
    drafter_brace(drafter, x, at_most(end, lane.x2 - (outline->window->high ? INDENT : 0)), text);
    drafter->y++;
  }
  drafter_line(drafter, lane, outline_is_text(body) ? NULL : keyword);
  if (outline_is_text(body))
    drafter_text(drafter, x + INDENT, TONE_PLAIN,
                 arena_format(arena_of(drafter), "%s %s", keyword, body->operand));
  else
    drafter_draw(drafter, body, lane_from(lane, x + INDENT));
}

static void draw_eventuality(Drafter *drafter, const Outline *outline, Lane lane) {
  int x = lane.x + REACH;
  if (outline->window) {
    const char *text = drafter_window(drafter, "within", outline->window);
    x = at_most(lane.x + label_width(text) + 7, lane.x2 - REACH);
    drafter_brace(drafter, lane.x, x, text);
    drafter->y++;
  }
  drafter_line(drafter, lane, NULL);
  figure_add(&drafter->figure, (Shape){SHAPE_DIAMOND, .x = x, .y = drafter->y - 1, .x2 = x + 1});
  drafter_draw(drafter, outline->children[0], lane_from(lane, x));
}

// Whether an operator on a later row could be taken for a part of it.
static bool needs_grouping(const Outline *outline) {
  if (outline->kind == OUTLINE_INTERVAL || outline->kind == OUTLINE_DURING)
    return needs_grouping(outline->children[0]);
  return !outline_is_text(outline) && outline->kind != OUTLINE_ALWAYS &&
         outline->kind != OUTLINE_NEVER && outline->kind != OUTLINE_EVENTUALLY &&
         outline->kind != OUTLINE_WHENEVER && outline->kind != OUTLINE_UPON &&
         outline->kind != OUTLINE_NEXT;
}

// Draws the operand and then, unless it is NULL, the operator that follows it.
static void draw_operand(Drafter *drafter, const Outline *operand, Lane lane, const char *word) {
  int top = drafter->y, end = drafter->right;
  if (outline_is_text(operand)) {
    end = drafter_text(drafter, lane.x, TONE_PLAIN, operand->operand);
  } else if (needs_grouping(operand) && lane.x2 - lane.x >= NARROWEST + 2) {
    drafter_draw(drafter, operand, lane_from(lane, lane.x + 2));
    if (drafter->y > top + 1)
      figure_add(&drafter->figure,
                 (Shape){SHAPE_GROUPING, TONE_QUIET, .x = lane.x, .y = top, .y2 = drafter->y - 1});
  } else if (needs_grouping(operand)) {
    drafter_inset(drafter, operand, lane);
  } else {
    drafter_draw(drafter, operand, lane);
  }
  if (word && end + label_width(word) <= drafter->right)
    figure_text(&drafter->figure, end + 1, drafter->y - 1, TONE_ACCENT, word);
  else if (word)
    drafter_text(drafter, lane.x, TONE_ACCENT, word);
}

static void draw_operands(Drafter *drafter, const Outline *outline, Lane lane, const char *word) {
  pay_line(drafter, &lane);
  for (size_t i = 0; i < outline->child_count; i++)
    draw_operand(drafter, outline->children[i], lane_from(lane, lane.x),
                 i + 1 < outline->child_count ? word : NULL);
}

static void draw_trigger(Drafter *drafter, const Outline *outline, Lane lane) {
  const Outline *trigger = outline->children[0];
  const char *keyword = outline->kind == OUTLINE_UPON ? "upon" : "whenever";
  const char *tag = arena_format(arena_of(drafter), "%s %s", keyword, trigger->text);
  bool fits = outline_is_text(trigger) && lane.x + label_width(tag) + 7 <= lane.x2;
  drafter->cramped |= outline_is_text(trigger) && !fits;
  drafter_line(drafter, lane, fits ? tag : keyword);
  if (fits)
    drafter_draw(drafter, outline->children[1], lane_from(lane, lane.x + INDENT));
  else
    draw_operands(drafter, outline, lane_from(lane, lane.x + INDENT), "implies");
}

static void draw_headed(Drafter *drafter, const Outline *outline, Lane lane, const char *heading) {
  pay_line(drafter, &lane);
  drafter_text(drafter, lane.x, TONE_ACCENT, heading);
  if (outline->kind == OUTLINE_NOT)
    draw_operands(drafter, outline, lane, NULL);
  else
    drafter_draw(drafter, outline->children[0], lane_from(lane, lane.x));
}

static const char *choice_heading(Drafter *drafter, const Outline *outline) {
  const OutlineChoice *choice = outline->choice;
  return arena_format(arena_of(drafter), "%s %s in %s%s%s:",
                      outline->kind == OUTLINE_FORALL ? "forall" : "exists", choice->name,
                      choice->domain, choice->where ? " where " : "",
                      choice->where ? choice->where : "");
}

// X is a search for the next step. Between formulas of one step, U and W are intervals.
static void draw_steps(Drafter *drafter, const Outline *outline, Lane lane) {
  Outline next = {OUTLINE_STATE, "next step"};
  Outline always = {OUTLINE_ALWAYS, outline->text, .children = outline->children, .child_count = 1};
  const Outline *body = &always;
  OutlineSearch search = {&next};
  OutlineScope scope = {.left = &search, .left_count = 1};
  if (outline->kind == OUTLINE_NEXT) {
    body = outline->children[0];
  } else {
    search = (OutlineSearch){outline->children[1], .strong = outline->kind == OUTLINE_UNTIL};
    scope = (OutlineScope){
        .right = &search, .right_count = 1, .end = search.strong ? END_BEFORE : END_UNTIL};
  }
  // Copies, since either may become an inset that is drawn after this call.
  Arena *arena = arena_of(drafter);
  search.target = arena_copy(arena, search.target, 1, sizeof(Outline));
  body = arena_copy(arena, body, 1, sizeof(Outline));
  scope.left = scope.right = arena_copy(arena, &search, 1, sizeof search);
  Outline interval = {OUTLINE_INTERVAL, outline->text,
                      .children = arena_copy(arena, &body, 1, sizeof body), .child_count = 1,
                      .scope = arena_copy(arena, &scope, 1, sizeof scope)};
  drafter_draw(drafter, arena_copy(arena, &interval, 1, sizeof interval), lane);
}

static const char *connective(OutlineKind kind) {
  static const char *const words[] = {
      [OUTLINE_AND] = "and",
      [OUTLINE_OR] = "or",
      [OUTLINE_IMPLIES] = "implies",
      [OUTLINE_IFF] = "iff",
      [OUTLINE_UNTIL] = "U (until)",
      [OUTLINE_WEAK_UNTIL] = "W (unless)",
      [OUTLINE_RELEASE] = "R (releases)",
  };
  return words[kind];
}

static void draw_temporal(Drafter *drafter, const Outline *outline, Lane lane) {
  switch (outline->kind) {
  case OUTLINE_ALWAYS:
  case OUTLINE_NEVER:
    draw_invariant(drafter, outline, lane);
    break;
  case OUTLINE_EVENTUALLY:
    draw_eventuality(drafter, outline, lane);
    break;
  case OUTLINE_WHENEVER:
  case OUTLINE_UPON:
    draw_trigger(drafter, outline, lane);
    break;
  case OUTLINE_NOT:
    draw_headed(drafter, outline, lane, "not");
    break;
  case OUTLINE_NAMED:
    draw_headed(drafter, outline, lane, arena_format(arena_of(drafter), "%s =", outline->text));
    break;
  case OUTLINE_FORALL:
  case OUTLINE_EXISTS:
    draw_headed(drafter, outline, lane, choice_heading(drafter, outline));
    break;
  case OUTLINE_DURING:
    drafter_during(drafter, outline, lane);
    break;
  case OUTLINE_INTERVAL:
    drafter_interval(drafter, outline, lane);
    break;
  case OUTLINE_CHART:
    drafter_chart(drafter, outline->chart, lane.x);
    break;
  case OUTLINE_NEXT:
    draw_steps(drafter, outline, lane);
    break;
  default:
    if ((outline->kind == OUTLINE_UNTIL || outline->kind == OUTLINE_WEAK_UNTIL) &&
        outline_is_text(outline->children[0]) && outline_is_text(outline->children[1]))
      draw_steps(drafter, outline, lane);
    else
      draw_operands(drafter, outline, lane, connective(outline->kind));
  }
}

static bool is_too_narrow(const Outline *outline, Lane lane) {
  if (outline->kind == OUTLINE_CHART)
    return lane.x > REACH;
  return lane.x2 - lane.x < NARROWEST + (outline_has_brace(outline) ? REACH : 0);
}

void drafter_draw(Drafter *drafter, const Outline *outline, Lane lane) {
  if (outline_is_text(outline) || drafter->y > MOST_ROWS) {
    pay_line(drafter, &lane);
    drafter_text(drafter, lane.x, TONE_PLAIN, drafter->y > MOST_ROWS ? "..." : outline->text);
  } else if (is_too_narrow(outline, lane)) {
    drafter_inset(drafter, outline, lane);
  } else {
    draw_temporal(drafter, outline, lane);
  }
}

static Drafter draft(const Outline *outline, int columns) {
  Drafter drafter = {.right = columns - 1};
  Lane whole = {0, drafter.right};
  whole.owed = outline_is_text(outline) || outline->kind == OUTLINE_INTERVAL;
  drafter_draw(&drafter, outline, whole);
  for (size_t i = 0; i < drafter.insets.count; i++) {
    drafter.y++;
    drafter_text(&drafter, 0, TONE_ACCENT,
                 arena_format(arena_of(&drafter), "(%c) =", (char)('A' + i)));
    drafter_draw(&drafter, drafter.insets.items[i], (Lane){0, drafter.right});
  }
  VECTOR_FREE(&drafter.insets);
  return drafter;
}

Figure diagram_of(const Outline *outline) {
  Drafter snug = draft(outline, SNUG_COLUMNS);
  if (!snug.cramped)
    return snug.figure;
  figure_free(&snug.figure);
  return draft(outline, FIGURE_COLUMNS).figure;
}
