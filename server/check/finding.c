#include "check/finding.h"

#include "check/judge.h"
#include "check/wording.h"

Finding *draft_new(Judge *judge, Code code, const Ast *owner, Span span, const char *format, ...) {
  const SyntaxFile *root = judge->spec->snapshot->root;
  Finding *finding = ARENA_NEW(&judge->arena, Finding);
  va_list arguments;
  va_start(arguments, format);
  finding->diagnostic = (Diagnostic){
      .code = code,
      .location = {&root->source, span},
      .message = arena_vformat(&judge->arena, format, arguments),
      .item = ast_name(owner),
  };
  va_end(arguments);
  finding->owner = owner;
  finding->is_allowed =
      code_severity(code) != SEVERITY_ERROR && (syntax_allowed_codes(root, owner) >> code & 1);
  VECTOR_PUSH(&judge->drafts, finding);
  return finding;
}

static void add_related(Judge *judge, Finding *finding, const Related *added, size_t count) {
  Diagnostic *diagnostic = &finding->diagnostic;
  if (diagnostic->related_count + count > finding->related_room) {
    finding->related_room = 2 * diagnostic->related_count + count;
    Related *moved = ARENA_ARRAY(&judge->arena, Related, finding->related_room);
    for (size_t i = 0; i < diagnostic->related_count; i++)
      moved[i] = diagnostic->related[i];
    diagnostic->related = moved;
  }
  for (size_t i = 0; i < count; i++)
    ((Related *)diagnostic->related)[diagnostic->related_count++] = added[i];
}

void draft_relate(Judge *judge, Finding *finding, Location location, const char *message) {
  add_related(judge, finding, &(Related){location, message}, 1);
}

void draft_involve(Judge *judge, Finding *finding, const Instances *instances, const char *role) {
  Arena *arena = &judge->arena;
  const char **names = ARENA_ARRAY(arena, const char *, instances->count);
  VECTOR(Related) related = {0};
  for (size_t i = 0; i < instances->count; i++) {
    const Instance *instance = instances->items[i];
    const Item *item = instance->item;
    names[i] = instance->name;
    if (item->ast == finding->owner || (i && instances->items[i - 1]->item == item))
      continue;
    bool has_more = i + 1 < instances->count && instances->items[i + 1]->item == item;
    VECTOR_PUSH(&related, (Related){{&item->file->source, finding_name_span(item->ast)},
                                    arena_format(arena, "%s %s%s", has_more ? item->name : names[i],
                                                 role, wording_prose(arena, item))});
  }
  add_related(judge, finding, related.items, related.count);
  VECTOR_FREE(&related);
  if (judge->oracle->doubt.loose)
    finding->diagnostic.message = arena_format(
        arena, "%s It is not known whether it takes all of them.", finding->diagnostic.message);
  finding->diagnostic.involves = names;
  finding->diagnostic.involves_count = instances->count;
  finding->involved.items =
      arena_copy(arena, instances->items, instances->count, sizeof *instances->items);
  finding->involved.count = instances->count;
}

void draft_undecided(Judge *judge, const Ast *owner, Doubt doubt, const char *check) {
  static const char *const reasons[] = {
      [UNKNOWN_BUDGET] = "the check ran out of time. A larger budget may settle it",
      [UNKNOWN_LIMIT] = "the check grew past the solver's limits",
      [UNKNOWN_FRAGMENT] = "its timing is of a kind that the solver cannot always decide",
      [UNKNOWN_INTERNAL] = "the solver's answer failed its own replay, which is a bug in gilt",
  };
  draft_new(judge, CODE_UNDECIDED, owner, finding_name_span(owner), "It is not known %s: %s.",
            check, reasons[doubt.cause]);
}

static bool leads_to(const Snapshot *snapshot, const SyntaxFile *from, const SyntaxFile *file,
                     Map *seen) {
  if (from == file)
    return true;
  if (!from || from == snapshot->root || !map_add(seen, key_pointer(from)))
    return false;
  for (const Import *import = snapshot->imports;
       import < snapshot->imports + snapshot->import_count; import++)
    if (import->importer == from && leads_to(snapshot, import->file, file, seen))
      return true;
  return false;
}

const Ast *finding_owner(const Spec *spec, const Item *item) {
  if (item->own)
    return item->ast;
  const Snapshot *snapshot = spec->snapshot;
  const Ast *owner = NULL;
  Map seen = {0};
  for (size_t i = 0; i < snapshot->import_count && !owner; i++) {
    const Import *import = &snapshot->imports[i];
    if (import->importer == snapshot->root && leads_to(snapshot, import->file, item->file, &seen))
      owner = import->item;
  }
  map_free(&seen);
  return owner;
}

Span finding_name_span(const Ast *owner) {
  const Ast *name = ast_child(owner, ROLE_NAME);
  return name ? name->span : owner->span;
}
