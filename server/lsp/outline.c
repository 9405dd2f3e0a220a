// The structure of documents: symbols, folds and selections.
#include "lsp/handlers.h"
#include "lsp/survey.h"

// A selection is a linked list, and clients limit how deep JSON may nest.
enum { MOST_LEVELS = 100 };

static int kind_of(const Client *client, SymbolKind kind) {
  enum {
    NAMESPACE = 3,
    CLASS = 5,
    FIELD = 8,
    ENUM = 10,
    FUNCTION = 12,
    VARIABLE = 13,
    CONSTANT = 14,
    ENUM_MEMBER = 22,
    EVENT = 24
  };
  static const int kinds[] = {
      [SYMBOL_NONE] = NAMESPACE,     [SYMBOL_CONST] = CONSTANT,  [SYMBOL_TYPE] = ENUM,
      [SYMBOL_MEMBER] = ENUM_MEMBER, [SYMBOL_SIGNAL] = VARIABLE, [SYMBOL_EVENT] = EVENT,
      [SYMBOL_LET] = FUNCTION,       [SYMBOL_ITEM] = CLASS,      [SYMBOL_PARAMETER] = VARIABLE,
      [SYMBOL_NODE] = FIELD,         [SYMBOL_GROUP] = NAMESPACE,
  };
  if (!client->modern_symbol_kinds && kinds[kind] >= ENUM_MEMBER)
    return kind == SYMBOL_MEMBER ? CONSTANT : VARIABLE;
  return kinds[kind];
}

static Json *add_symbol(Request *request, Json *array, const Heading *heading) {
  Json *symbol = json_add_object(array, NULL);
  json_add_string(symbol, "name", heading->name);
  json_add_integer(symbol, "kind", kind_of(&request->server->client, heading->kind));
  return symbol;
}

static void add_tree(Request *request, Json *array, const Heading *heading) {
  Json *symbol = add_symbol(request, array, heading);
  json_add_string(symbol, "detail", heading->detail);
  json_add_range(symbol, "range", request->ruler, heading->whole.span);
  json_add_range(symbol, "selectionRange", request->ruler, heading->selection);
  if (!heading->child_count)
    return;
  Json *children = json_add_array(symbol, "children");
  for (size_t i = 0; i < heading->child_count; i++)
    add_tree(request, children, &heading->children[i]);
}

static void add_flat(Request *request, Json *array, const Heading *heading) {
  Json *symbol = add_symbol(request, array, heading);
  request_add_location(request, symbol, "location", heading->whole);
  json_add_string(symbol, "containerName", heading->container);
  for (size_t i = 0; i < heading->child_count; i++)
    add_flat(request, array, &heading->children[i]);
}

void handle_document_symbols(Request *request) {
  Headings headings = ide_document_symbols(&request->arena, request->document->file);
  Json *result = cJSON_CreateArray();
  for (size_t i = 0; i < headings.count; i++) {
    if (request->server->client.symbol_hierarchy)
      add_tree(request, result, &headings.items[i]);
    else
      add_flat(request, result, &headings.items[i]);
  }
  request_reply(request, result);
}

void handle_workspace_symbols(Request *request) {
  const char *query = json_string_at(request->params, "query");
  if (!query) {
    request_fail(request, RPC_INVALID_PARAMS, "The request has no query.");
    return;
  }
  Survey survey = survey_take(request);
  Headings headings = ide_workspace_symbols(&request->arena, survey_snapshots(&survey), query);
  Json *result = cJSON_CreateArray();
  for (size_t i = 0; i < headings.count; i++)
    add_flat(request, result, &headings.items[i]);
  survey_free(&survey);
  request_reply(request, result);
}

void handle_folds(Request *request) {
  static const char *const kinds[] = {[FOLD_COMMENT] = "comment", [FOLD_IMPORTS] = "imports"};
  Folds folds = ide_folds(&request->arena, request->document->file);
  Json *result = cJSON_CreateArray();
  for (size_t i = 0; i < folds.count && i < request->server->client.folding_limit; i++) {
    Json *fold = json_add_object(result, NULL);
    json_add_integer(fold, "startLine", folds.items[i].first_line);
    json_add_integer(fold, "endLine", folds.items[i].last_line);
    json_add_string(fold, "kind", kinds[folds.items[i].kind]);
  }
  request_reply(request, result);
}

static void add_selection(Request *request, Json *array, uint32_t offset) {
  Arena arena = {0};
  Selections selections = ide_selections(&arena, request->document->file, offset);
  Json *selection = array;
  for (size_t i = 0; i < selections.count && i < MOST_LEVELS; i++) {
    selection = json_add_object(selection, i ? "parent" : NULL);
    json_add_range(selection, "range", request->ruler, selections.items[i]);
  }
  arena_free(&arena);
}

void handle_selections(Request *request) {
  const Json *positions = json_at(request->params, "positions"), *position;
  Json *result = cJSON_CreateArray();
  bool is_valid = cJSON_IsArray(positions);
  cJSON_ArrayForEach(position, positions) {
    uint32_t offset;
    is_valid = is_valid && json_read_position(position, request->ruler, &offset);
    if (is_valid)
      add_selection(request, result, offset);
  }
  if (is_valid) {
    request_reply(request, result);
  } else {
    cJSON_Delete(result);
    request_fail(request, RPC_INVALID_PARAMS, "The request has no valid positions.");
  }
}
