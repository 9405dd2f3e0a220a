#include "spec/work.h"

#include "base/limits.h"
#include "spec/finding.h"

enum { LEAST_CAP = 256 };

void work_start(Model *model) {
  model->work_pool = model->work_cap = model->work_left = model->work_granted = LIMIT_EXPANSION;
}

bool work_is_cancelled(Model *model) {
  if (budget_is_cancelled(&model->budget))
    model->cancelled = true;
  return model->cancelled;
}

void work_next(Model *model) {
  work_is_cancelled(model);
  model->work_pool -= model->work_granted - model->work_left;
  model->work_left = model->work_granted =
      model->work_pool < model->work_cap ? model->work_pool : model->work_cap;
}

size_t work_total(const Model *model) {
  return LIMIT_EXPANSION - model->work_pool + model->work_granted - model->work_left;
}

void work_forfeit(Model *model) {
  if (model->work_granted && model->work_cap / 2 >= LEAST_CAP)
    model->work_cap /= 2;
  model->work_left = model->work_granted = 0;
}

static void refuse(Model *model) {
  work_forfeit(model);
  if (model->is_built)
    return;
  const Definition *definition = model->current;
  model_report(
      model, CODE_LIMIT, definition->entity ? definition->entity->symbol.name : definition->ast,
      "Written out for every parameter, quantifier and definition, this makes the spec too large: "
      "the limit is %d parts.",
      LIMIT_EXPANSION);
}

bool work_spend(Model *model, uint64_t amount) {
  if (amount > model->work_left) {
    refuse(model);
    return false;
  }
  model->work_left -= amount;
  if (model->is_built)
    return !model->may_stop || !budget_is_cancelled(&model->budget);
  model->current->failed |= work_is_cancelled(model);
  return !model->cancelled;
}

bool work_spend_on_premises(Model *model, const Ast *entry, size_t count) {
  if (count <= model->work_left || count == 1 || model->current->item->instance_count == 1)
    return work_spend(model, count);
  work_forfeit(model);
  model_report(
      model, CODE_LIMIT, entry,
      "Without arguments, this gives every instance of the proof all %zu instances of `%s`, "
      "which makes the spec too large: the limit is %d parts. Name those that each needs.",
      count, ast_name(entry), LIMIT_EXPANSION);
  return false;
}

bool work_spend_on_name(Model *model, const char *name) {
  if (strlen(name) <= LIMIT_NAME_BYTES)
    return work_spend(model, name_weight(name));
  const Definition *definition = model->current;
  model_report(model, CODE_LIMIT, definition->entity->symbol.name,
               "With its arguments, the name of an instance of `%s` is longer than %d bytes.",
               definition->name, LIMIT_NAME_BYTES);
  return false;
}
