#include "draw/report.h"

#include "check/analysis.h"
#include "cli/commands.h"
#include "cli/excerpt.h"
#include "host/console.h"

static ExitStatus run_report(const Call *call) {
  double seconds;
  Input input;
  if (!call_budget(call, &seconds) || !input_open(&input, call->operands[0], NULL))
    return STATUS_CANNOT_RUN;
  Cache *cache = cache_new(CACHE_DEFAULT_BYTES);
  Budget budget = budget_start(seconds, NULL);
  Analysis *analysis =
      analysis_run(input.snapshot, cache, &(AnalysisOptions){.short_runs = true}, &budget);
  Text page = {0};
  budget = budget_start(seconds, NULL);
  report_write(&page, analysis, &budget);
  console_write(CONSOLE_OUT, text_string(&page), page.length);
  ExitStatus status =
      excerpt_print_errors(&input, &analysis->spec->diagnostics) ? STATUS_FOUND : STATUS_FINE;
  text_free(&page);
  analysis_delete(analysis);
  cache_delete(cache);
  input_close(&input);
  return status;
}

const Command report_command = {
    .name = "report",
    .summary = "print one self-contained HTML page for reviewers",
    .operands = "FILE",
    .details = "Example: gilt report elevator.gil > elevator.html",
    .options = {BUDGET_OPTION},
    .run = run_report,
};
