#include "check/fix/passages.h"

#include "base/utf8.h"
#include "words.h"

#include <string.h>

size_t passages_at(const Passages *passages, uint32_t offset) {
  size_t count = passages->all.count;
  if (!count || offset >= VECTOR_LAST(&passages->all).span.end)
    return count;
  return spans_before(passages->all.items, count, sizeof(Passage), offset + 1) - 1;
}

typedef struct Naming {
  const Passages *passages;
  Indices used, cited;
} Naming;

static void add_declaration(const Passages *passages, Symbol symbol, Indices *named) {
  if (symbol.kind != SYMBOL_NONE && symbol.file == passages->spec->snapshot->root)
    VECTOR_PUSH(named, passages_at(passages, symbol.name->span.start));
}

static bool note_name(void *context, const Ast *name, Symbol symbol) {
  Naming *naming = context;
  if (symbol.kind != SYMBOL_NONE && symbol.kind < SYMBOL_PARAMETER && name != symbol.name)
    add_declaration(naming->passages, symbol,
                    name->parent->parent->kind == AST_BY ? &naming->cited : &naming->used);
  return true;
}

static Naming naming_of(const Passages *passages, size_t position) {
  const Snapshot *snapshot = passages->spec->snapshot;
  const Ast *ast = passages->all.items[position].ast;
  Naming naming = {passages};
  names_walk(snapshot, snapshot->root, ast, note_name, &naming);
  const Ast *last = ast->parent ? ast->parent->children[ast->parent->child_count - 1] : NULL;
  if (last && last->role == ROLE_DOMAIN)
    names_walk(snapshot, snapshot->root, last, note_name, &naming);
  return naming;
}

Indices passages_named_by(const Passages *passages, size_t position) {
  Naming naming = naming_of(passages, position);
  VECTOR_EACH (cited, &naming.cited)
    VECTOR_PUSH(&naming.used, *cited);
  VECTOR_FREE(&naming.cited);
  return naming.used;
}

Indices passages_named_in(const Passages *passages, const char *text) {
  const Snapshot *snapshot = passages->spec->snapshot;
  Indices named = {0};
  Text word = {0};
  // The final NUL ends the last word.
  for (size_t at = 0, size = 0, end = strlen(text) + 1; at < end; at += size) {
    uint32_t letter = 0;
    size = utf8_decode(text + at, end - at, &letter);
    if (word_continues_with(letter)) {
      text_add_bytes(&word, text + at, size);
    } else if (word.length) {
      add_declaration(passages, names_find(snapshot, snapshot->root, word.bytes), &named);
      text_truncate(&word, 0);
    }
  }
  text_free(&word);
  return named;
}

static void add_passage(Passages *passages, const Ast *ast, uint32_t end, bool is_flawed) {
  uint32_t start = passages->all.count ? VECTOR_LAST(&passages->all).span.end : 0;
  VECTOR_PUSH(&passages->all, (Passage){{start, end}, ast, .is_flawed = is_flawed});
}

static void add_item(Passages *passages, const Ast *tree) {
  bool is_broken = tree->flags & AST_BROKEN;
  if (tree->kind == AST_IMPORT)
    VECTOR_PUSH(&passages->imports, passages->all.count);
  if (is_broken || (tree->kind != AST_SIGNAL && tree->kind != AST_EVENT)) {
    const Item *item = spec_item_of(passages->spec, tree);
    add_passage(passages, tree, tree->span.end, is_broken || (item && !item->readable));
    return;
  }
  size_t count = ast_count(tree, ROLE_MEMBER);
  for (size_t i = 0; i < count; i++)
    add_passage(passages, tree->children[i], (i + 1 < count ? tree->children[i] : tree)->span.end,
                false);
}

static void note_diagnostic(Passages *passages, const Diagnostic *diagnostic) {
  Code code = diagnostic->code;
  passages->is_indivisible |=
      code == CODE_DUPLICATE_NAME || code == CODE_TYPE || code == CODE_IMPORT || code == CODE_LIMIT;
  size_t position = passages_at(passages, diagnostic->location.span.start);
  if (position == passages->all.count)
    return;
  Passage *passage = &passages->all.items[position];
  passage->warnings += code_severity(code) == SEVERITY_WARNING;
  passage->is_flawed |= code_severity(code) == SEVERITY_ERROR;
  // An error in a list's domain is one of all its signals.
  passages->is_indivisible |= passage->is_flawed && passage->ast->kind == AST_DECLARATION;
}

static void file_under(Passages *passages, Lists *lists, Indices *named, size_t position) {
  VECTOR_EACH (other, named)
    lists_add(lists, key_pointer(passages->all.items[*other].ast), position);
  VECTOR_FREE(named);
}

Passages passages_new(const Spec *spec) {
  const Snapshot *snapshot = spec->snapshot;
  Passages passages = {spec};
  for (size_t i = 0; i < snapshot->root->item_count; i++)
    add_item(&passages, snapshot->root->items[i]);
  VECTOR_EACH (diagnostic, &spec->diagnostics)
    note_diagnostic(&passages, diagnostic);
  for (size_t i = 0; i < snapshot->import_count; i++)
    passages.is_indivisible |= snapshot->imports[i].file == snapshot->root;
  for (size_t i = 0; i < passages.all.count; i++) {
    Naming naming = naming_of(&passages, i);
    file_under(&passages, &passages.users, &naming.used, i);
    file_under(&passages, &passages.citers, &naming.cited, i);
  }
  return passages;
}

void passages_free(Passages *passages) {
  VECTOR_FREE(&passages->all);
  VECTOR_FREE(&passages->imports);
  lists_free(&passages->users);
  lists_free(&passages->citers);
}
