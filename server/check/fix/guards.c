// Two requirements often clash only when both are triggered. A guard gives one of them priority.
#include "check/fix/fixer.h"
#include "check/fix/phrase.h"
#include "check/wording.h"

enum { MOST_GUARDS = 4 };

// The outermost `whenever`, `upon` or `always ... implies`, or NULL.
static const Ast *trigger_of(const Item *item) {
  const Ast *node = ast_without_parens(ast_child(item->ast, ROLE_BODY));
  while (node->kind == AST_ALWAYS || node->kind == AST_FORALL)
    node = ast_without_parens(ast_child(node, ROLE_BODY));
  bool has_one = node->kind == AST_WHENEVER || node->kind == AST_UPON || node->kind == AST_IMPLIES;
  return has_one ? node->children[0] : NULL;
}

static void offer_guard(Fixer *fixer, const Item *item, const char *guard) {
  Proposals *edits = &fixer->proposals;
  const Ast *trigger = trigger_of(item), *whole = ast_child(item->ast, ROLE_BODY);
  const char *quoted = wording_quote_text(edits->arena, guard);
  if (trigger) {
    phrase_add_conjunct(edits, trigger, guard);
    fixer_offer(fixer, COST_PART, item, "Guard the trigger %s with %s", fixer_quote(fixer, trigger),
                quoted);
  } else if ((whole->kind == AST_ALWAYS || whole->kind == AST_NEVER) && whole->child_count == 1) {
    const Ast *body = whole->children[0];
    const char *asked = whole->kind == AST_NEVER
                            ? phrase_negation(edits, body)
                            : proposal_text(edits, ast_without_parens(body)->span);
    propose_edit(edits, whole->span, arena_format(edits->arena, "whenever %s: %s", guard, asked));
    fixer_offer(fixer, COST_PART, item, "Ask for %s only while %s", fixer_quote(fixer, whole),
                quoted);
  }
}

void guards_offer(Fixer *fixer, const Item *item, const Instances *others) {
  const Item *previous = NULL;
  size_t offered = 0;
  VECTOR_EACH (other, others) {
    const Item *rival = (*other)->item;
    const Ast *trigger = rival == item || rival == previous ? NULL : trigger_of(rival);
    previous = rival;
    if (!trigger || offered++ >= MOST_GUARDS)
      continue;
    Proposals in_its_file = {fixer->proposals.arena, rival->file};
    offer_guard(fixer, item, phrase_negation(&in_its_file, trigger));
  }
}
