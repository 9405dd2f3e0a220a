// Hints for what is easy to misread. The walk meets their places in order of position.
#include "ide/describe.h"

#include <string.h>

typedef struct Hinter {
  Arena *arena;
  const Snapshot *snapshot;
  Span range;
  VECTOR(InlayHint) hints;
} Hinter;

static void add(Hinter *hinter, InlayHint hint) {
  if (span_holds(hinter->range, hint.offset))
    VECTOR_PUSH(&hinter->hints, hint);
}

// A body with a connective is where readers expect the scope to end sooner than it does.
static bool reaches_far(const Ast *node) {
  return node->role == ROLE_BODY && node->kind >= AST_AND && node->kind <= AST_IFF &&
         ast_is_scope(node->parent->kind);
}

static const char *reach_tooltip(Hinter *hinter, const Ast *body) {
  Span head = {body->parent->span.start, body->span.start};
  return arena_format(hinter->arena,
                      "\"%s\" covers all of this: what follows a colon reaches as far right as it "
                      "can. To end it sooner, put the scope in parentheses.",
                      describe_span(hinter->arena, hinter->snapshot->root, head));
}

// One hint serves a row of weak searches.
static void hint_search(Hinter *hinter, const Ast *search, const Ast *next) {
  const Ast *target = ast_child(search, ROLE_TARGET);
  if (!target || search->flags & AST_MUST || (next && !(next->flags & AST_MUST)) ||
      !span_holds(hinter->range, search->span.end))
    return;
  const char *text = describe_span(hinter->arena, hinter->snapshot->root, target->span);
  InlayHint hint = {search->span.end, HINT_SEARCH, .pads_left = true};
  if (search->parent->kind == AST_UNTIL) {
    hint.label = "(or the end)";
    hint.tooltip = arena_format(
        hinter->arena, "If \"%s\" never holds, the interval goes on and the body is still asked.",
        text);
  } else {
    bool is_timed = ast_child(search, ROLE_WINDOW) != NULL;
    hint.label = "(if any)";
    hint.tooltip = arena_format(hinter->arena,
                                "A weak search: if \"%s\" %s, this formula is true and the body is "
                                "not asked. Write \"must\" before it to demand that it comes.",
                                text, is_timed ? "holds nowhere in the window" : "never holds");
  }
  add(hinter, hint);
}

static void hint_argument(Hinter *hinter, const Ast *argument, const Ast *slot) {
  const char *name = slot->kind == AST_PARAMETER ? ast_name(slot) : NULL;
  const char *given = argument->kind == AST_REF ? ast_name(argument) : NULL;
  // A single letter says nothing.
  if (name && name[1] && !(given && strcmp(name, given) == 0))
    add(hinter, (InlayHint){argument->span.start, HINT_PARAMETER,
                            arena_format(hinter->arena, "%s:", name), .pads_right = true});
}

static void hint_node(Hinter *hinter, const Ast *node) {
  if (!span_meets(node->span, hinter->range))
    return;
  const char *tooltip = reaches_far(node) ? reach_tooltip(hinter, node) : NULL;
  if (tooltip)
    add(hinter, (InlayHint){node->span.start, HINT_REACH, "(", tooltip});
  Slots slots = {0};
  if (node->kind == AST_REF && node->child_count > 2 && ast_name(node))
    slots = describe_slots(names_find(hinter->snapshot, hinter->snapshot->root, ast_name(node)));
  for (size_t i = 0; i < node->child_count; i++) {
    const Ast *child = node->children[i];
    if (i > 0 && i <= slots.count)
      hint_argument(hinter, child, slots.items[i - 1]);
    hint_node(hinter, child);
    if (child->kind == AST_SEARCH)
      hint_search(hinter, child, i + 1 < node->child_count ? node->children[i + 1] : NULL);
  }
  if (tooltip)
    add(hinter, (InlayHint){node->span.end, HINT_REACH, ")", tooltip});
}

InlayHints ide_inlay_hints(Arena *arena, const Snapshot *snapshot, Span range) {
  Hinter hinter = {arena, snapshot, range};
  for (size_t i = 0; i < snapshot->root->item_count; i++)
    hint_node(&hinter, snapshot->root->items[i]);
  return (InlayHints)LIST_TAKE(arena, &hinter.hints);
}
