#include "export/job.h"

#include "solve/lower/lower.h"

bool job_refuse(Job *job, const char *format, ...) {
  if (job->refusal.length)
    return false;
  va_list arguments;
  va_start(arguments, format);
  text_vformat(&job->refusal, format, arguments);
  va_end(arguments);
  return false;
}

bool job_goes_on(Job *job) {
  if (budget_is_cancelled(job->budget))
    job_refuse(job, "The export was cancelled.");
  return !job->refusal.length;
}

bool job_give_up(Job *job, const Instance *instance) {
  if (budget_is_spent(job->budget))
    return job_refuse(job, "The budget ran out while %s was being exported.", instance->name);
  return job_refuse(job, "%s is too large to export. Split it into smaller items.", instance->name);
}

bool job_overflow(Job *job, const Instance *instance) {
  if (instance == job->instances[0] || budget_is_spent(job->budget))
    return job_give_up(job, instance);
  return job_refuse(job,
                    "The export grows too large at %s. Export fewer items at a time, or split that "
                    "one into smaller items.",
                    instance->name);
}

const Formula *job_lower(Job *job, const Instance *instance, const char *product) {
  if (formula_is_timed(instance->formula)) {
    job_refuse(job,
               "%s has time bounds, which %s cannot express. Name an untimed item, or export to c "
               "or tina.",
               instance->name, product);
    return NULL;
  }
  Lowering *lowering = lowering_new(job->spec->logic);
  const Formula *lowered = lower_untimed(lowering, instance->formula, job->budget);
  lowering_delete(lowering);
  if (!lowered)
    job_give_up(job, instance);
  return lowered;
}
