// SPIN never claims. Every name that comes from the spec gets a prefix, so none can be read as a
// word of Promela or as one of its special labels.
#include "export/buchi/violations.h"
#include "export/formats.h"
#include "export/guard_text.h"
#include "export/promela.h"
#include "logic/comparison.h"

#include <math.h>

typedef struct Claims {
  Job *job;
  Identifiers model, ours;
  Map used;          // Variables.
  Map abbreviations; // By formula: its macro in the present claim.
  Text text;
  const Automaton *automaton;
  bool counts_steps;
} Claims;

static const char *macro_of(void *context, const Variable *variable) {
  Claims *claims = context;
  map_add(&claims->used, key_pointer(variable));
  return identifier_of(&claims->ours, "gilt_", variable->name);
}

static const char *member_of(void *context, const char *name) {
  return promela_member(&((Claims *)context)->model, name);
}

static bool fits_promela(const Comparison *comparison) {
  double size = fabs((double)comparison->bound);
  for (const Summand *summand = comparison->summands;
       summand < comparison->summands + comparison->count; summand++)
    size += fabs((double)summand->factor) *
            fmax(fabs((double)summand->variable->low), fabs((double)summand->variable->high));
  return size <= INT32_MAX;
}

static void write_literal(void *context, Text *out, Literal literal) {
  Claims *claims = context;
  const Formula *proposition = claims->automaton->guards.propositions.items[literal.proposition];
  if (proposition->kind != FORMULA_COMPARE) {
    text_add(out, literal.value ? "" : "!");
    text_add(out, proposition->kind == FORMULA_ATOM
                      ? macro_of(claims, proposition->variable)
                      : map_get(&claims->abbreviations, key_pointer(proposition)));
    return;
  }
  comparison_write(out, proposition->comparison, !literal.value,
                   &(Spelling){macro_of, member_of, claims});
  if (fits_promela(proposition->comparison))
    return;
  Text written = {0};
  comparison_write(&written, proposition->comparison, false, NULL);
  job_refuse(claims->job, "`%s` can overflow Promela's 32-bit integers.", text_string(&written));
  text_free(&written);
}

static const char *label_of(Identifiers *labels, const Automaton *automaton, size_t index) {
  const State *state = &automaton->states.items[index];
  const char *name = state->name ? state->name : arena_format(&labels->arena, "%zu", index);
  return identifier_new(labels,
                        state->accepting ? "accept_"
                        : state->name    ? "node_"
                                         : "state_",
                        name);
}

static GuardSyntax syntax_of(Claims *claims) {
  return (GuardSyntax){"true", " && ", " || ", write_literal, claims};
}

static void write_abbreviations(Claims *claims, const Instance *instance, Guards *guards) {
  GuardSyntax syntax = syntax_of(claims);
  VECTOR_EACH (events, &guards->propositions) {
    if (!guards_abbreviates(guards, *events))
      continue;
    const char *macro = identifier_new(&claims->ours, "gilt_event_of_", instance->name);
    map_put(&claims->abbreviations, key_pointer(*events), macro);
    text_format(&claims->text, "\n#define %s (", macro);
    guard_write_events(&claims->text, guards, *events, &syntax);
    text_add(&claims->text, ")\n");
  }
}

static bool write_state(Claims *claims, Automaton *automaton, const char *const *labels,
                        size_t index) {
  const State *state = &automaton->states.items[index];
  GuardSyntax syntax = syntax_of(claims);
  text_format(&claims->text, "%s:\n%s", labels[index],
              state->edges.count ? "  if\n" : "  false;\n");
  VECTOR_EACH (edge, &state->edges) {
    text_add(&claims->text, "  :: (");
    if (!guard_write(&claims->text, &automaton->guards, edge->guard, &syntax))
      return false;
    text_format(&claims->text, ") -> goto %s\n", labels[edge->target]);
  }
  text_add(&claims->text, state->edges.count ? "  fi;\n" : "");
  return true;
}

static void write_claim(Claims *claims, const Instance *instance, Automaton *automaton) {
  Identifiers table = {0};
  const char **labels = ARENA_ARRAY(&table.arena, const char *, automaton->states.count);
  for (size_t i = 0; i < automaton->states.count; i++)
    labels[i] = label_of(&table, automaton, i);
  claims->automaton = automaton;
  claims->counts_steps |= automaton->counts_steps;
  write_abbreviations(claims, instance, &automaton->guards);
  text_add(&claims->text, automaton->counts_steps ? "\n/* Counts steps: needs -DNOREDUCE. */" : "");
  text_format(&claims->text, "\nnever %s {\n",
              identifier_of(&claims->ours, "claim_", instance->name));
  for (size_t i = 0; i < automaton->states.count && job_goes_on(claims->job); i++)
    if (!write_state(claims, automaton, labels, i))
      job_overflow(claims->job, instance);
  text_add(&claims->text, "}\n");
  identifiers_free(&table);
}

static void write_macros(Claims *claims) {
  Job *job = claims->job;
  Map entries = {0};
  VECTOR_EACH (entry, &job->spec->dictionary)
    map_put(&entries, key_pointer(entry->variable), entry->text);
  VECTOR_EACH (variable, &job->spec->variables) {
    if (!job_goes_on(job) || !map_has(&claims->used, key_pointer(*variable)))
      continue;
    const char *text = map_get(&entries, key_pointer(*variable));
    if (text && promela_objection(text))
      job_refuse(job, "The dictionary entry of `%s` must be one Promela expression, but has %s.",
                 (*variable)->name, promela_objection(text));
    text_format(&job->out, "#define %s (", macro_of(claims, *variable));
    if (text)
      text_add(&job->out, text);
    else
      promela_write_variable(&job->out, &claims->model, *variable);
    text_add(&job->out, ")\n");
  }
  map_free(&entries);
}

static void write_header(Claims *claims) {
  text_format(&claims->job->out,
              "\n/* Written by gilt. Each claim accepts the runs that violate its item.\n"
              " * Append this to a model, then:\n"
              " *   spin -a model.pml && cc %s-o pan pan.c && ./pan -a -N %s\n"
              " * %s\n"
              " */\n",
              claims->counts_steps ? "-DNOREDUCE " : "",
              identifier_of(&claims->ours, "claim_", claims->job->instances[0]->name),
              claims->counts_steps
                  ? "Partial-order reduction must be off for the claims that count steps."
                  : "Partial-order reduction may stay on.");
}

void write_never_claims(Job *job) {
  Claims claims = {job};
  // Named in one order whatever is exported, so that exports can be appended to one another.
  for (size_t i = 0; i < job->spec->variables.count && job_goes_on(job); i++)
    identifier_of(&claims.ours, "gilt_", job->spec->variables.items[i]->name);
  for (size_t i = 0; i < job->spec->instances.count && job_goes_on(job); i++)
    identifier_of(&claims.ours, "claim_", job->spec->instances.items[i]->name);
  for (size_t i = 0; i < job->count && !job->refusal.length; i++) {
    Automaton automaton = {0};
    if (automaton_of_violations(&automaton, job, job->instances[i], "a never claim"))
      write_claim(&claims, job->instances[i], &automaton);
    automaton_free(&automaton);
  }
  write_header(&claims);
  write_macros(&claims);
  text_add(&job->out, text_string(&claims.text));
  text_free(&claims.text);
  map_free(&claims.used);
  map_free(&claims.abbreviations);
  identifiers_free(&claims.model);
  identifiers_free(&claims.ours);
}
