// The rules of scope. A parameter is seen by the parameters after it and by the rest of its item,
// a quantified name by its `where` and body, and a node or group by the exits of its chart.
#include "spec/names.h"

#include "spec/table.h"

typedef struct Walk {
  const Snapshot *snapshot;
  const SyntaxFile *file;
  NameVisitor *visit;
  void *context;
  Map parameters;    // Text -> NAME
  Map nodes;         // Chart and text -> NAME
  const Ast *wanted; // If not NULL, the walk leaves out what has no bearing on this NAME.
  bool ended;
} Walk;

static SymbolKind kind_declared_by(const Ast *name) {
  const Ast *parent = name->parent;
  if (name->role == ROLE_MEMBER)
    return SYMBOL_MEMBER;
  if (declares_node_or_group(parent))
    return parent->kind == AST_GROUP ? SYMBOL_GROUP : SYMBOL_NODE;
  if (parent->kind == AST_PARAMETER || ast_is_quantifier(parent->kind))
    return SYMBOL_PARAMETER;
  return table_kind_of_item(parent->kind == AST_DECLARATION ? parent->parent : parent);
}

Symbol names_declared_by(const SyntaxFile *file, const Ast *name) {
  SymbolKind kind = name ? kind_declared_by(name) : SYMBOL_NONE;
  return kind == SYMBOL_NONE ? (Symbol){0} : (Symbol){kind, file, name, name->parent};
}

const Symbol *names_declared(const Snapshot *snapshot, size_t *count) {
  const Table *table = snapshot_table(snapshot);
  *count = table->symbols.count;
  return table->symbols.items;
}

bool names_sees(const Snapshot *snapshot, const SyntaxFile *file, const SyntaxFile *other) {
  return table_sees(snapshot_table(snapshot), file, other);
}

static const Symbol *first_seen(const Table *table, const SyntaxFile *file, const Map *first,
                                MapKey key) {
  size_t index = 0;
  for (bool more = map_get_index(first, key, &index); more; more = index != 0) {
    if (table_sees(table, file, table->symbols.items[index].file))
      return &table->symbols.items[index];
    index = table->later.items[index];
  }
  return NULL;
}

Symbol names_find(const Snapshot *snapshot, const SyntaxFile *file, const char *text) {
  const Table *table = snapshot_table(snapshot);
  MapKey key = key_string(text);
  const Symbol *symbol = first_seen(table, file, &table->first, key);
  if (!symbol)
    symbol = first_seen(table, file, &table->first_in_std, key);
  return symbol ? *symbol : (Symbol){0};
}

static MapKey node_key(const Ast *chart, const Ast *name) {
  return fingerprint_string(key_pointer(chart), name->text);
}

static void collect_nodes(Walk *walk, const Ast *chart, const Ast *container) {
  for (size_t i = 0; i < container->child_count; i++) {
    const Ast *member = container->children[i];
    if (!declares_node_or_group(member))
      continue;
    const Ast *name = ast_child(member, ROLE_NAME);
    if (name && !map_has(&walk->nodes, node_key(chart, name)))
      map_put(&walk->nodes, node_key(chart, name), name);
    collect_nodes(walk, chart, member);
  }
}

static Symbol resolve(const Walk *walk, const Ast *name, const Ast *chart) {
  if (name->parent->kind == AST_EXIT)
    return names_declared_by(walk->file, map_get(&walk->nodes, node_key(chart, name)));
  if (name->parent->kind != AST_REF)
    return names_declared_by(walk->file, name);
  const Ast *parameter =
      walk->parameters.count ? map_get(&walk->parameters, key_string(name->text)) : NULL;
  return parameter ? names_declared_by(walk->file, parameter)
                   : names_find(walk->snapshot, walk->file, name->text);
}

// Returns the name that it hides, if any.
static const Ast *bring_into_scope(Walk *walk, const Ast *name) {
  MapKey key = key_string(name->text);
  const Ast *hidden = map_get(&walk->parameters, key);
  map_put(&walk->parameters, key, name);
  return hidden;
}

static bool bears_on(const Ast *node, const Ast *name) {
  return node->kind == AST_PARAMETER ||
         (node->span.start <= name->span.start && name->span.end <= node->span.end);
}

static void walk_node(Walk *walk, const Ast *node, const Ast *chart) {
  if (node->kind == AST_NAME && node->role != ROLE_UNIT && (!walk->wanted || node == walk->wanted))
    walk->ended = !walk->visit(walk->context, node, resolve(walk, node, chart));
  if (node->kind == AST_CHART && (!walk->wanted || walk->wanted->parent->kind == AST_EXIT)) {
    chart = node;
    collect_nodes(walk, chart, chart);
  }
  bool quantifies = ast_is_quantifier(node->kind);
  const Ast *name = quantifies || node->kind == AST_PARAMETER ? ast_child(node, ROLE_NAME) : NULL;
  const Ast *hidden = NULL;
  bool bound = false;
  for (size_t i = 0; i < node->child_count && !walk->ended; i++) {
    const Ast *child = node->children[i];
    if (name && !bound && (child->role == ROLE_WHERE || child->role == ROLE_BODY)) {
      hidden = bring_into_scope(walk, name);
      bound = true;
    }
    if (!walk->wanted || bears_on(child, walk->wanted))
      walk_node(walk, child, chart);
  }
  if (bound)
    map_put(&walk->parameters, key_string(name->text), hidden);
  else if (name && !quantifies)
    bring_into_scope(walk, name);
}

static void walk_item(Walk walk, const Ast *item) {
  walk_node(&walk, item, NULL);
  map_free(&walk.parameters);
  map_free(&walk.nodes);
}

void names_walk(const Snapshot *snapshot, const SyntaxFile *file, const Ast *item,
                NameVisitor *visit, void *context) {
  walk_item((Walk){snapshot, file, visit, context}, item);
}

static bool keep_symbol(void *context, const Ast *name, Symbol symbol) {
  (void)name;
  *(Symbol *)context = symbol;
  return false;
}

Symbol names_resolve(const Snapshot *snapshot, const SyntaxFile *file, const Ast *name) {
  Symbol symbol = {0};
  walk_item((Walk){snapshot, file, keep_symbol, &symbol, .wanted = name}, ast_item_of(name));
  return symbol;
}

const char *symbol_noun(Symbol symbol) {
  static const char *const nouns[] = {
      [SYMBOL_NONE] = "a name",       [SYMBOL_CONST] = "a constant",
      [SYMBOL_TYPE] = "a type",       [SYMBOL_MEMBER] = "a member of an enumeration",
      [SYMBOL_SIGNAL] = "a signal",   [SYMBOL_EVENT] = "an event",
      [SYMBOL_LET] = "a definition",  [SYMBOL_PARAMETER] = "a parameter",
      [SYMBOL_NODE] = "a chart node", [SYMBOL_GROUP] = "a group of nodes",
  };
  if (symbol.kind != SYMBOL_ITEM)
    return nouns[symbol.kind];
  AstKind kind = symbol.declaration->kind;
  return kind == AST_ASSUME    ? "an assumption"
         : kind == AST_REQUIRE ? "a requirement"
         : kind == AST_PROVE   ? "a claim"
                               : "a scenario";
}
