#include "check/find/errors.h"

#include "check/around.h"
#include "check/find/blame.h"
#include "check/task.h"

void errors_report_unsatisfiable(Judge *judge, const Instances *instances) {
  Arena *arena = &judge->arena;
  const Instance *subject = instances->items[0];
  const Item *item = subject->item;
  const Ast *owner = finding_owner(judge->spec, item);
  Blame blame = blame_find(judge, subject, &(Instances){0});
  const char *reason = "it contradicts itself";
  if (blame.clash)
    reason = arena_format(arena, "%s contradict each other", blame.clash);
  else if (blame.conjunct)
    reason = arena_format(arena, "%s cannot hold where it is asked for",
                          wording_quote(arena, item->file, blame.conjunct->span));
  Finding *finding = draft_new(judge, CODE_UNSATISFIABLE, owner, blame_span(blame, owner),
                               "No system can satisfy %s: %s.%s", wording_names(arena, instances),
                               reason, blame.advice);
  finding->subject = subject;
  if (!item->own)
    draft_relate(judge, finding, (Location){&item->file->source, finding_name_span(item->ast)},
                 arena_format(arena, "%s is written here", item->name));
}

static void report_impossible(Judge *judge, const Instances *instances) {
  Arena *arena = &judge->arena;
  const Instance *subject = instances->items[0];
  const Ast *owner = subject->item->ast;
  // In an inconsistent spec everything is impossible. That is news only if it would be anyway.
  Instances needed = {0};
  AnswerKind kind = judge->consistency == CONSISTENCY_INCONSISTENT
                        ? judge_explain(judge, subject->formula, &(Instances){0}, &needed)
                        : around_explain(judge, subject->formula, NULL, &needed);
  bool is_explained = kind == ANSWER_UNSATISFIABLE;
  if (is_explained || judge->consistency != CONSISTENCY_INCONSISTENT) {
    Blame blame = is_explained ? blame_find(judge, subject, &needed) : (Blame){.advice = ""};
    const char *what =
        blame.conjunct ? wording_quote(arena, subject->item->file, blame.conjunct->span) : NULL;
    const char *reason =
        !is_explained  ? "the spec as a whole rules it out"
        : needed.count ? arena_format(arena, "%s %s %s", wording_names(arena, &needed),
                                      wording_verb(&needed, "rules", "together rule"),
                                      what ? arena_format(arena, "out %s", what) : "it out")
        : blame.clash  ? arena_format(arena, "%s contradict each other", blame.clash)
                       : "it contradicts itself";
    Finding *finding = draft_new(judge, CODE_IMPOSSIBLE, owner, blame_span(blame, owner),
                                 "%s can never happen: %s.%s", wording_names(arena, instances),
                                 reason, blame.advice);
    finding->subject = subject;
    finding->goal = subject->formula;
    draft_involve(judge, finding, &needed, "helps to rule it out");
  }
  VECTOR_FREE(&needed);
}

static const char *refutation(Judge *judge, const Instances *instances) {
  Arena *arena = &judge->arena;
  const Instance *subject = instances->items[0];
  const char *names = wording_names(arena, instances);
  const char *does = wording_verb(instances, "does", "do");
  if (!subject->item->has_by)
    return arena_format(arena, "%s %s not follow from the spec: it allows a run that breaks %s.",
                        names, does, subject->name);
  if (!subject->premise_count)
    return arena_format(arena, "%s %s not hold on every run.", names, does);
  Instances premises = judge_premises(judge, subject, NULL);
  const char *message =
      arena_format(arena, "%s %s not follow from %s premises: %s %s a run that breaks %s.", names,
                   does, wording_verb(instances, "its", "their"), wording_names(arena, &premises),
                   wording_verb(&premises, "allows", "allow"), subject->name);
  VECTOR_FREE(&premises);
  return message;
}

static void relate_lemma(Judge *judge, Finding *finding, const Instance *lemma) {
  Instances lemmas = {.items = &lemma, .count = 1};
  draft_involve(judge, finding, &lemmas, "is not proved");
}

static void report_refuted(Judge *judge, const Instances *instances) {
  const Instance *subject = instances->items[0];
  const Instance *lemma = judge->standings[subject->index].lemma;
  const Ast *owner = subject->item->ast;
  Finding *finding = draft_new(
      judge, CODE_REFUTED, owner, finding_name_span(owner), "%s%s", refutation(judge, instances),
      lemma ? arena_format(&judge->arena, " The lemma %s is not proved either.", lemma->name) : "");
  finding->subject = subject;
  finding->goal = formula_not(judge->spec->logic, subject->formula);
  if (lemma)
    relate_lemma(judge, finding, lemma);
}

static void report_unknown(Judge *judge, const Instance *instance) {
  const Standing *standing = &judge->standings[instance->index];
  const Item *item = instance->item;
  if (standing->doubt.any) {
    const char *check = item->kind == AST_PROVE      ? "holds"
                        : item->kind == AST_POSSIBLE ? "can happen"
                                                     : "can be satisfied";
    draft_undecided(judge, item->ast, standing->doubt,
                    arena_format(&judge->arena, "whether %s %s", instance->name, check));
    return;
  }
  // The lemma is then vacuous, or might be; the conflict is the cause.
  Verdict of_lemma = standing->lemma ? judge->standings[standing->lemma->index].verdict : 0;
  if (!standing->lemma ||
      (judge->consistency == CONSISTENCY_INCONSISTENT && of_lemma != VERDICT_REFUTED))
    return;
  Finding *finding =
      draft_new(judge, CODE_UNDECIDED, item->ast, finding_name_span(item->ast),
                "%s rests on the lemma %s, which is %s.", instance->name, standing->lemma->name,
                of_lemma == VERDICT_REFUTED ? "refuted" : "not proved");
  relate_lemma(judge, finding, standing->lemma);
}

bool report_verdicts(Judge *judge, const Task *task) {
  const Item *item = task->item;
  Instances failed = {0};
  bool is_ready = item_is_constraint(item) || !judge_awaits_consistency(judge);
  for (size_t i = 0; i < item->instance_count; i++) {
    const Standing *standing = &judge->standings[item->instances[i]->index];
    is_ready &= standing->done;
    if (standing->verdict == VERDICT_UNSATISFIABLE || standing->verdict == VERDICT_IMPOSSIBLE ||
        standing->verdict == VERDICT_REFUTED)
      VECTOR_PUSH(&failed, item->instances[i]);
  }
  if (is_ready && failed.count)
    (item->kind == AST_PROVE      ? report_refuted
     : item->kind == AST_POSSIBLE ? report_impossible
                                  : errors_report_unsatisfiable)(judge, &failed);
  for (size_t i = 0; is_ready && i < item->instance_count && !judge->drafts.count; i++)
    if (judge->standings[item->instances[i]->index].verdict == VERDICT_UNKNOWN)
      report_unknown(judge, item->instances[i]);
  VECTOR_FREE(&failed);
  return is_ready;
}
