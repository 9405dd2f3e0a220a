// Deletes a part that might as well be a constant, in the words that a person would use.
#include "check/fix/fixer.h"
#include "check/fix/phrase.h"
#include "check/fix/trial.h"
#include "check/wording.h"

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

// The spec without the finding's part. The caller deletes it.
static Spec *without_part(Fixer *fixer, const Spec *spec, const Finding *finding) {
  Proposals edits = {fixer->proposals.arena, spec->snapshot->root};
  propose_deletion(&edits, finding->part.ast, finding->value);
  propose(&edits, "%s", "");
  Spec *edited =
      trial_spec(fixer, spec, edits.fixes.items[0].edits, edits.fixes.items[0].edit_count);
  VECTOR_FREE(&edits.edits);
  VECTOR_FREE(&edits.fixes);
  return edited;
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

// The two texts differ only inside the item's formula.
static void propose_difference(Proposals *edits, const Source *new) {
  const Source *old = &edits->file->source;
  uint32_t start = 0, tail = 0, shorter = old->length < new->length ? old->length : new->length;
  while (start < shorter && old->text[start] == new->text[start])
    start++;
  while (start && (old->text[start] & 0xC0) == 0x80)
    start--;
  while (tail < shorter - start &&
         old->text[old->length - 1 - tail] == new->text[new->length - 1 - tail])
    tail++;
  while (tail && (old->text[old->length - tail] & 0xC0) == 0x80)
    tail--;
  propose_edit(edits, (Span){start, old->length - tail},
               arena_substring(edits->arena, new->text + start, new->length - tail - start));
}

void prune_offer(Fixer *fixer) {
  const Finding *first = fixer->finding;
  if (!is_in_own_text(first))
    return;
  const char *name = first->diagnostic.item;
  Spec *spec = without_part(fixer, fixer->judge->spec, first);
  size_t more = 0;
  for (bool goes_on = true; spec && goes_on && more < MOST_PARTS;) {
    Judge *judge = trial_check_item(fixer, spec, name);
    const Finding *next = find_same(judge, first->diagnostic.code);
    Spec *pruned = next ? without_part(fixer, spec, next) : NULL;
    judge_delete(judge);
    goes_on = pruned;
    if (pruned) {
      spec_delete(spec);
      spec = pruned;
      more++;
    }
  }
  if (!spec)
    return;
  Arena *arena = fixer->proposals.arena;
  const SyntaxFile *root = spec->snapshot->root;
  const Item *item = spec_find_item(spec, name);
  if (more)
    propose_difference(&fixer->proposals, &root->source);
  else
    propose_deletion(&fixer->proposals, first->part.ast, first->value);
  if (first->diagnostic.code == CODE_VACUOUS_PROOF && item && item->readable)
    fixer_offer(fixer, COST_REMEDY, NULL, "Claim %s instead",
                wording_quote(arena, root, ast_child(item->ast, ROLE_BODY)->span));
  else
    fixer_offer(fixer, COST_REMEDY, NULL, "Delete %s%s", fixer_quote(fixer, first->part.ast),
                more ? arena_format(arena, " and %zu more without effect", more) : "");
  spec_delete(spec);
}
