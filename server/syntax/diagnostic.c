#include "syntax/diagnostic.h"

#include <string.h>

static const struct {
  const char *name;
  Severity severity;
  const char *summary;
} codes[CODE_COUNT] = {
    [CODE_SYNTAX] = {"syntax", SEVERITY_ERROR, "The text does not follow the grammar."},
    [CODE_UNKNOWN_NAME] = {"unknown-name", SEVERITY_ERROR, "A name is used but not declared."},
    [CODE_DUPLICATE_NAME] = {"duplicate-name", SEVERITY_ERROR, "A name is declared twice."},
    [CODE_TYPE] = {"type", SEVERITY_ERROR, "A value, argument, unit or window does not fit."},
    [CODE_MISPLACED] = {"misplaced", SEVERITY_ERROR, "This kind of formula cannot stand here."},
    [CODE_IMPORT] = {"import", SEVERITY_ERROR, "An imported file cannot be read."},
    [CODE_CIRCULAR] = {"circular", SEVERITY_ERROR, "A definition or proof depends on itself."},
    [CODE_LIMIT] = {"limit", SEVERITY_ERROR, "The input is past a limit on size or nesting."},
    [CODE_PRECEDENCE] = {"precedence", SEVERITY_WARNING,
                         "An operator covers less of the formula than it seems to."},
    [CODE_BARE_BODY] = {"bare-body", SEVERITY_WARNING,
                        "Only the first point of an interval is checked."},
    [CODE_UNUSED] = {"unused", SEVERITY_HINT, "Nothing uses a signal, event or parameter."},
    [CODE_UNSATISFIABLE] = {"unsatisfiable", SEVERITY_ERROR,
                            "No run satisfies an assumption or requirement."},
    [CODE_CONFLICT] = {"conflict", SEVERITY_ERROR, "Some requirements cannot hold together."},
    [CODE_UNREACHABLE_NODE] = {"unreachable-node", SEVERITY_WARNING,
                               "No run leads to a node of a chart."},
    [CODE_DEAD_END] = {"dead-end", SEVERITY_WARNING, "A node that must be left has no exit."},
    [CODE_OVERLAP] = {"overlap", SEVERITY_HINT, "Two exits of a node can fire together."},
    [CODE_REQUIRED_LOOP] = {"required-loop", SEVERITY_WARNING,
                            "Going round a cycle of a chart for ever is a violation."},
    [CODE_EMPTY_INTERVAL] = {"empty-interval", SEVERITY_WARNING, "An interval is always empty."},
    [CODE_TAUTOLOGY] = {"tautology", SEVERITY_WARNING, "Every run satisfies a requirement."},
    [CODE_NEVER_TRIGGERED] = {"never-triggered", SEVERITY_WARNING,
                              "The spec never lets a requirement apply."},
    [CODE_NO_EFFECT] = {"no-effect", SEVERITY_WARNING,
                        "A part of a requirement does not change its meaning."},
    [CODE_REDUNDANT] = {"redundant", SEVERITY_HINT, "Other requirements imply this one."},
    [CODE_REFUTED] = {"refuted", SEVERITY_ERROR, "A run of the premises breaks a claim."},
    [CODE_IMPOSSIBLE] = {"impossible", SEVERITY_ERROR, "No run of the spec shows a scenario."},
    [CODE_VACUOUS_PROOF] = {"vacuous-proof", SEVERITY_WARNING,
                            "A claim holds for an empty reason."},
    [CODE_UNUSED_PREMISE] = {"unused-premise", SEVERITY_HINT,
                             "A proof holds without one of its premises."},
    [CODE_UNDECIDED] = {"undecided", SEVERITY_WARNING,
                        "A check ran out of budget, or rests on a lemma that is not proved."},
};

const char *code_name(Code code) {
  return codes[code].name;
}

const char *code_summary(Code code) {
  return codes[code].summary;
}

Severity code_severity(Code code) {
  return codes[code].severity;
}

bool code_from_name(const char *name, Code *code) {
  for (Code candidate = 0; candidate < CODE_COUNT; candidate++) {
    if (strcmp(codes[candidate].name, name) == 0) {
      *code = candidate;
      return true;
    }
  }
  return false;
}

const char *severity_name(Severity severity) {
  static const char *const names[] = {"error", "warning", "hint"};
  return names[severity];
}
