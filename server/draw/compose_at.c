// Which card belongs to a place in the text.
#include "base/map.h"
#include "draw/compose.h"
#include "draw/label.h"
#include "draw/quote.h"
#include "spec/names.h"

enum { MOST_VISITS = 200000, FRAGMENT_ROOM = 60 };

static const char *quoted(Composer *composer, const SyntaxFile *file, const Ast *node) {
  return quote(&composer->card->arena, (Naming){&file->source}, node);
}

// The declaration of the signal, event, constant or type that is named, and its prose.
static void compose_declaration(Composer *composer, Symbol symbol) {
  bool listed = symbol.kind == SYMBOL_SIGNAL || symbol.kind == SYMBOL_EVENT;
  if (!listed && symbol.kind != SYMBOL_CONST && symbol.kind != SYMBOL_TYPE &&
      symbol.kind != SYMBOL_MEMBER && symbol.kind != SYMBOL_LET)
    return;
  const Ast *item = ast_item_of(symbol.name), *domain = ast_child(item, ROLE_DOMAIN);
  if (item->flags & AST_BROKEN)
    return;
  const char *text = quoted(composer, symbol.file, listed ? symbol.declaration : item);
  if (listed && domain)
    text =
        arena_format(&composer->card->arena, "%s: %s", text, quoted(composer, symbol.file, domain));
  if (!listed)
    text += item->keyword.end - item->keyword.start;
  compose_title(composer, item_keyword(item->kind), text);
  compose_prose(composer, item->text);
}

static bool is_scope(const Ast *node) {
  return node->kind == AST_INTERVAL || node->kind == AST_DURING || node->kind == AST_CHART ||
         node->kind == AST_LTL;
}

static Vantage vantage_of(const Ast *node) {
  Vantage vantage = ast_item_of(node)->kind == AST_LET ? VANTAGE_HERE : VANTAGE_RUN;
  if (node->kind == AST_CHART || node->kind == AST_LTL)
    return VANTAGE_RUN;
  for (; node->parent; node = node->parent) {
    const Ast *outer = node->parent;
    bool ends =
        outer->kind == AST_DURING || (outer->kind == AST_INTERVAL && ast_child(outer, ROLE_RIGHT));
    if (ends && node->role == ROLE_BODY)
      return VANTAGE_HERE_BOUNDED;
    if (outer->kind == AST_INTERVAL || (outer->kind >= AST_ALWAYS && outer->kind <= AST_UPON))
      vantage = VANTAGE_HERE;
  }
  return vantage;
}

// The first part that `node`, in the body `outer`, stands for. False if there is none.
static bool find_part(Spec *spec, Part outer, const Ast *node, Part *part) {
  Parts parts = part_find(spec, outer, node);
  bool found = parts.count;
  if (found)
    *part = parts.items[0];
  VECTOR_FREE(&parts);
  return found;
}

// The scope around the node, or the temporal definition that it names, unless that is all the body.
static bool find_fragment(Spec *spec, Part body, const Ast *node, Part *fragment) {
  if (node->span.start < body.ast->span.start)
    return false;
  if (node->kind == AST_NAME && node->parent->kind == AST_REF &&
      names_resolve(spec->snapshot, body.file, node).kind == SYMBOL_LET &&
      node->parent != ast_without_parens(body.ast) &&
      find_part(spec, body, node->parent, fragment) && !formula_is_one_step(fragment->formula))
    return true;
  while (node && !is_scope(node))
    node = node->parent;
  return node && node != ast_without_parens(body.ast) && find_part(spec, body, node, fragment);
}

static void compose_fragment(Composer *composer, const Item *item, const Instance *instance,
                             Part fragment) {
  Arena *arena = &composer->card->arena;
  compose_heading(composer, item->file, item->ast);
  compose_verdicts(composer, item, NULL);
  compose_prose(composer, item->prose);
  compose_findings(composer, item->ast->span);
  card_add(composer->card,
           (Block){BLOCK_READING,
                   .text = arena_format(arena, "Its part " CODE_ON "%s" CODE_OFF " says:",
                                        label_cut(arena, quoted(composer, item->file, fragment.ast),
                                                  FRAGMENT_ROOM))});
  compose_meaning(composer, fragment, false, vantage_of(fragment.ast));
  compose_examples(composer, instance->name, instance->formula, fragment.formula,
                   &composer->analysis->outcomes[instance->index]);
}

static void compose_in_item(Composer *composer, const Item *item, const Ast *node, Span *span) {
  const Instance *instance = item_exemplar(composer->analysis, item);
  Part fragment;
  if (node && instance && instance->formula &&
      find_fragment(composer->spec, part_of_instance(instance), node, &fragment)) {
    *span = fragment.ast->span;
    compose_fragment(composer, item, instance, fragment);
  } else {
    compose_item(composer, item, NULL);
  }
}

// The body of a definition, as some item uses it.
static bool find_use(Spec *spec, const Ast *body, Part *use) {
  Parts pending = {0};
  Map seen = {0};
  VECTOR_EACH (item, &spec->items) {
    if ((*item)->readable && (*item)->instance_count)
      VECTOR_PUSH(&pending, part_of_instance((*item)->instances[0]));
  }
  bool found = false;
  for (size_t i = 0; i < pending.count && i < MOST_VISITS && !found; i++) {
    *use = pending.items[i];
    found = use->ast == body;
    if (found || formula_is_one_step(use->formula) ||
        !map_add(&seen, key_pair((uintptr_t)use->ast, use->formula->id)))
      continue;
    Parts children = part_children(spec, *use);
    VECTOR_EACH (child, &children) {
      VECTOR_PUSH(&pending, *child);
    }
    VECTOR_FREE(&children);
  }
  map_free(&seen);
  VECTOR_FREE(&pending);
  return found;
}

// False if no item uses the definition, or it is of one step.
static bool compose_used(Composer *composer, const Ast *let) {
  Part body;
  if (!find_use(composer->spec, ast_child(let, ROLE_BODY), &body) ||
      formula_is_one_step(body.formula))
    return false;
  compose_heading(composer, body.file, let);
  compose_prose(composer, let->text);
  compose_meaning(composer, body, false, vantage_of(ast_without_parens(body.ast)));
  if (!ast_child(let, ROLE_PARAMETER))
    compose_examples(composer, NULL, body.formula, NULL, NULL);
  return true;
}

// A definition has a meaning only where it is used, so a copy of the spec is given a use.
static bool compose_unused(Composer *composer, const Ast *let) {
  const Snapshot *snapshot = composer->spec->snapshot;
  uint32_t end = snapshot->root->source.length;
  Edit use = {{end, end},
              arena_format(&composer->card->arena, "\npossible _use_of_%s: %s\n", ast_name(let),
                           ast_name(let))};
  const Snapshot *edited = snapshot_apply(snapshot, &use, 1);
  Composer trial = *composer;
  trial.spec = spec_new(composer->spec->logic, edited, composer->budget);
  const Ast *name = syntax_node_at(edited->root, ast_child(let, ROLE_NAME)->span.start);
  bool composed =
      !budget_is_cancelled(composer->budget) && name && compose_used(&trial, ast_item_of(name));
  spec_delete(trial.spec);
  snapshot_release(edited);
  return composed;
}

static void compose_definition(Composer *composer, const Ast *let) {
  const Snapshot *snapshot = composer->spec->snapshot;
  if (let->flags & AST_BROKEN || compose_used(composer, let))
    return;
  if (ast_child(let, ROLE_PARAMETER) || !compose_unused(composer, let))
    compose_declaration(composer,
                        names_resolve(snapshot, snapshot->root, ast_child(let, ROLE_NAME)));
}

// A premise, or an item used as a formula, shows that item.
static const Item *item_named(const Spec *spec, const Ast *node, Symbol symbol) {
  return symbol.kind == SYMBOL_ITEM && symbol.name != node ? spec_item_of(spec, symbol.name) : NULL;
}

Card *card_at(Analysis *analysis, uint32_t offset, CardFocus focus, const Budget *budget,
              Span *span) {
  const Snapshot *snapshot = analysis->spec->snapshot;
  const Ast *node = syntax_node_at(snapshot->root, offset);
  if (!node)
    return NULL;
  const Ast *top = ast_item_of(node);
  bool hover = focus == CARD_INNERMOST;
  Composer composer = composer_new(analysis, budget);
  composer.cursor = hover ? (int64_t)offset : NO_CURSOR;
  Symbol symbol = hover && node->kind == AST_NAME ? names_resolve(snapshot, snapshot->root, node)
                                                  : (Symbol){SYMBOL_NONE};
  if (symbol.kind != SYMBOL_LET || symbol.name != node)
    compose_declaration(&composer, symbol);
  const Item *named = item_named(analysis->spec, node, symbol);
  const Item *item = spec_item_of(analysis->spec, top);
  *span = named || (!item && top->kind != AST_LET) ? node->span : top->span;
  if (named)
    compose_item(&composer, named, NULL);
  else if (item)
    compose_in_item(&composer, item, hover ? node : NULL, span);
  else if (top->kind == AST_LET)
    compose_definition(&composer, top);
  if (composer.card->blocks.count)
    return composer.card;
  card_delete(composer.card);
  return NULL;
}
