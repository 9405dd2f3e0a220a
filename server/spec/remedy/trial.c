// Tries each proposed fix on a copy of the spec, and keeps those that work.
#include "spec/remedy/remedy.h"
#include "syntax/edit.h"

enum { MOST_FIXES = 6 };

typedef struct Tally {
  size_t same, syntax, errors;
} Tally;

static Tally tally(const Spec *spec, Code code) {
  Tally counts = {0};
  VECTOR_EACH (diagnostic, &spec->diagnostics) {
    counts.same += diagnostic->code == code;
    counts.syntax += diagnostic->code == CODE_SYNTAX;
    counts.errors += code_severity(diagnostic->code) == SEVERITY_ERROR;
  }
  return counts;
}

static bool has_error_at(const Spec *spec, Span span) {
  VECTOR_EACH (diagnostic, &spec->diagnostics) {
    Span own = diagnostic->location.span;
    if (code_severity(diagnostic->code) == SEVERITY_ERROR && own.start < span.end &&
        span.start < own.end)
      return true;
  }
  return false;
}

// Mending an error may uncover others, but not in the text that was mended.
static bool is_better(const Spec *before, const Spec *after, const Diagnostic *diagnostic,
                      const Fix *fix) {
  Tally old = tally(before, diagnostic->code), new = tally(after, diagnostic->code);
  if (new.syntax > old.syntax)
    return false;
  if (diagnostic->code == CODE_UNUSED)
    return new.errors <= old.errors;
  if (new.same >= old.same)
    return false;
  if (code_severity(diagnostic->code) != SEVERITY_ERROR)
    return new.errors <= old.errors;
  Span mended = edits_move(fix->edits, fix->edit_count, diagnostic->location.span);
  return new.errors < old.errors || (diagnostic->item && !has_error_at(after, mended));
}

static bool works(const Spec *spec, const Diagnostic *diagnostic, const Fix *fix,
                  const Budget *budget) {
  const Snapshot *snapshot = snapshot_apply(spec->snapshot, fix->edits, fix->edit_count);
  Logic *logic = logic_new();
  Spec *fixed = spec_new(logic, snapshot, budget);
  bool result = !((Model *)fixed)->cancelled && is_better(spec, fixed, diagnostic, fix);
  spec_delete(fixed);
  logic_delete(logic);
  snapshot_release(snapshot);
  return result;
}

void spec_find_fixes(Spec *spec, size_t index, const Budget *budget) {
  Model *model = (Model *)spec;
  const Finding *finding = model->findings.items[index];
  Diagnostic *diagnostic = &spec->diagnostics.items[index];
  if (!finding->remedy || diagnostic->fix_count || (budget && budget_is_spent(budget)))
    return;
  Proposals proposals = {&model->arena, spec->snapshot->root, .model = model};
  finding->remedy(&proposals, finding);
  Fix *kept = ARENA_ARRAY(&model->arena, Fix, MOST_FIXES);
  diagnostic->fixes = kept;
  VECTOR_EACH (fix, &proposals.fixes) {
    if (diagnostic->fix_count == MOST_FIXES || (budget && budget_is_spent(budget)))
      break;
    if (works(spec, diagnostic, fix, budget))
      kept[diagnostic->fix_count++] = *fix;
  }
  VECTOR_FREE(&proposals.fixes);
  VECTOR_FREE(&proposals.edits);
}
