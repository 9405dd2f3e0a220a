// Deletes a part that might as well be a constant, in the words that a person would use.
#include "check/fix/fixer.h"
#include "check/fix/phrase.h"
#include "check/fix/trial.h"
#include "check/wording.h"

#include <string.h>

enum { MOST_PARTS = 8 };

static void propose_text(Proposals *edits, const Ast *node, const char *word, const char *text) {
  propose_edit(edits, node->span, arena_format(edits->arena, "%s%s", word, text));
}

// False if the constant does not simply vanish in the part's parent.
static bool propose_absorbed(Proposals *edits, const Ast *part, bool value) {
  const Ast *parent = part->parent, *first = parent->children[0];
  const Ast *last = parent->children[parent->child_count - 1];
  bool has_trigger = parent->kind == AST_WHENEVER || parent->kind == AST_UPON;
  if (parent->kind == (value ? AST_AND : AST_OR))
    phrase_drop(edits, part);
  else if (parent->kind == AST_IMPLIES && part == first && value)
    propose_edit(edits, (Span){part->span.start, last->span.start}, "");
  else if (parent->kind == AST_IMPLIES && part == last && !value)
    propose_text(edits, parent, "", phrase_negation(edits, first));
  else if (parent->kind == AST_WHENEVER && part == first && value)
    propose_text(edits, parent, "always ", phrase_operand(edits, last));
  else if (has_trigger && part == last && !value)
    propose_text(edits, parent, "never ", phrase_operand(edits, first));
  else if (parent->kind == AST_EXIT)
    propose_removal(edits, parent);
  else if (parent->kind == AST_GROUP)
    propose_edit(edits, (Span){first->span.end, part->span.end}, "");
  else
    return false;
  return true;
}

static void propose_deletion(Proposals *edits, const Ast *part, bool value) {
  while (part->parent->kind == AST_PARENS)
    part = part->parent;
  if (!propose_absorbed(edits, part, value))
    propose_edit(edits, part->span, value ? "true" : "false");
}

// The text of the finding's item without its part. `file` holds the item.
static const char *without_part(Arena *arena, const SyntaxFile *file, const Finding *finding) {
  Proposals edits = {arena, file};
  propose_deletion(&edits, finding->part.ast, finding->value);
  propose(&edits, "%s", "");
  Text text = {0};
  edited_text(&text, &file->source, finding->owner->span, edits.fixes.items[0].edits,
              edits.fixes.items[0].edit_count);
  const char *result = arena_string(arena, text_string(&text));
  text_free(&text);
  VECTOR_FREE(&edits.edits);
  VECTOR_FREE(&edits.fixes);
  return result;
}

static bool is_in_own_text(const Finding *finding) {
  return finding->part.ast && ast_item_of(finding->part.ast) == finding->owner;
}

static const Finding *find_same(const Judge *judge, Code code) {
  VECTOR_EACH (finding, &judge->findings)
    if ((*finding)->diagnostic.code == code && is_in_own_text(*finding))
      return *finding;
  return NULL;
}

// Proposes the least edit that gives the span this text.
static void propose_difference(Proposals *edits, Span span, const char *new) {
  const char *old = edits->file->source.text + span.start;
  uint32_t old_length = span.end - span.start, new_length = (uint32_t)strlen(new);
  uint32_t start = 0, tail = 0, shorter = old_length < new_length ? old_length : new_length;
  while (start < shorter && old[start] == new[start])
    start++;
  while (start && (old[start] & 0xC0) == 0x80)
    start--;
  while (tail < shorter - start && old[old_length - 1 - tail] == new[new_length - 1 - tail])
    tail++;
  while (tail && (old[old_length - tail] & 0xC0) == 0x80)
    tail--;
  propose_edit(edits, (Span){span.start + start, span.end - tail},
               arena_substring(edits->arena, new + start, new_length - tail - start));
}

// The text after one more deletion, or NULL if the finding does not come again. `body` gets the
// item's formula as the text has it, quoted, or NULL.
static const char *prune_again(Fixer *fixer, const char *text, const char **body) {
  Arena *arena = fixer->proposals.arena;
  const Finding *first = fixer->finding;
  Edit edit = {first->owner->span, text};
  Variant variant = variant_new(fixer->baseline, &edit, 1, &fixer->budget);
  Judge *judge = trial_check_item(fixer, &variant);
  const Item *item = judge ? spec_find_item(judge->spec, first->diagnostic.item) : NULL;
  const Finding *next = item ? find_same(judge, first->diagnostic.code) : NULL;
  const char *pruned = next ? without_part(arena, item->file, next) : NULL;
  *body = item ? wording_quote(arena, item->file, ast_child(item->ast, ROLE_BODY)->span) : NULL;
  judge_delete(judge);
  variant_free(&variant);
  return pruned;
}

void prune_offer(Fixer *fixer) {
  const Finding *first = fixer->finding;
  if (!is_in_own_text(first))
    return;
  Arena *arena = fixer->proposals.arena;
  const char *text = without_part(arena, fixer->proposals.file, first), *body = NULL;
  size_t more = 0;
  for (const char *pruned; (pruned = prune_again(fixer, text, &body)) && more < MOST_PARTS; more++)
    text = pruned;
  if (!body)
    return;
  if (more)
    propose_difference(&fixer->proposals, first->owner->span, text);
  else
    propose_deletion(&fixer->proposals, first->part.ast, first->value);
  if (first->diagnostic.code == CODE_VACUOUS_PROOF)
    fixer_offer(fixer, COST_REMEDY, NULL, "Claim %s instead", body);
  else
    fixer_offer(fixer, COST_REMEDY, NULL, "Delete %s%s", fixer_quote(fixer, first->part.ast),
                more ? arena_format(arena, " and %zu more without effect", more) : "");
}
