// A spec writes its times with units, or all without.
#include "spec/finding.h"
#include "spec/remedy/remedy.h"
#include "spec/wording.h"

// The imported files set the style if they have any times, else the greater number do, so that the
// error is on the odd one out. At a tie, a unit was more likely forgotten than added.
static bool units_are_usual(const Model *model) {
  ptrdiff_t own = 0, imported = 0;
  VECTOR_EACH (use, &model->times)
    *(definition_is_own(model, use->definition) ? &own : &imported) += use->has_unit ? 1 : -1;
  return imported ? imported > 0 : own >= 0;
}

void typing_units(Model *model) {
  bool has_units = model->times.count ? units_are_usual(model) : model->first_unit != NULL;
  const TimeUse *usual = NULL;
  model->spec.has_units = has_units;
  model->spec.has_times = model->times.count != 0;
  VECTOR_EACH (use, &model->times)
    if (!usual && use->has_unit == has_units)
      usual = use;
  VECTOR_EACH (use, &model->times) {
    if (use->has_unit == has_units)
      continue;
    model->current = use->definition;
    Finding *finding =
        model_report(model, CODE_TYPE, use->term,
                     has_units ? "`%s` has no unit, but other times in this spec have one."
                               : "`%s` has a unit, but other times in this spec have none.",
                     model_excerpt(model, use->term));
    model_relate(model, finding, &usual->definition->file->source, usual->term->span,
                 has_units ? "This one has a unit." : "This one has none.");
    finding->remedy = has_units ? remedy_missing_unit : remedy_extra_unit;
  }
}
