#include "cli/commands.h"
#include "cli/output.h"
#include "cli/ticker.h"
#include "host/console.h"

typedef struct Format {
  const char *name;
  bool shows_every_run;
  void (*begin)(void);
  void (*file)(const Checked *checked, const Tally *tally);
  void (*end)(const Tally *tally);
} Format;

static const Format formats[] = {
    {"text", false, NULL, output_text_file, output_text_end},
    {"json", true, output_json_begin, output_json_file, output_json_end},
    {"sarif", false, output_sarif_begin, output_sarif_file, output_sarif_end},
};

typedef struct Checker {
  const Format *format;
  AnalysisOptions options;
  double seconds;
  Library library;
  Cache *cache;
  Ticker ticker;
  Tally tally;
  bool undecided;
} Checker;

static void check_file(Checker *checker, const char *name) {
  // A counterexample that was found is drawn, even if something else used up the budget.
  const double least_for_pictures = 0.25;
  Input input;
  if (!input_open(&input, name, &checker->library)) {
    checker->tally.is_incomplete = true;
    return;
  }
  Budget budget = budget_start(checker->seconds, NULL);
  Analysis *analysis = analysis_run(input.snapshot, checker->cache, &checker->options, &budget);
  ticker_erase(&checker->ticker);
  if (budget_seconds_left(&budget) < least_for_pictures)
    budget = budget_start(least_for_pictures, NULL);
  Checked checked = {&input, analysis, &budget, checker->options.verdicts_only};
  checker->format->file(&checked, &checker->tally);
  console_flush();
  tally_add(&checker->tally, analysis);
  checker->undecided |= analysis->undecided;
  analysis_delete(analysis);
  input_close(&input);
  library_trim(&checker->library);
}

static ExitStatus status_of(const Checker *checker, bool is_strict) {
  const size_t *found = checker->tally.diagnostics;
  if (checker->tally.is_incomplete)
    return STATUS_CANNOT_RUN;
  if (found[SEVERITY_ERROR] || (is_strict && found[SEVERITY_WARNING]))
    return STATUS_FOUND;
  return checker->undecided ? STATUS_UNDECIDED : STATUS_FINE;
}

static ExitStatus run_check(const Call *call) {
  Checker checker = {formats};
  if (!call_budget(call, &checker.seconds))
    return STATUS_CANNOT_RUN;
  for (size_t i = 0; i < COUNT_OF(formats); i++)
    if (call_option_is(call, "--format", formats[i].name))
      checker.format = &formats[i];
  bool verdicts_only = call_option(call, "--verdicts-only");
  checker.options = (AnalysisOptions){.verdicts_only = verdicts_only,
                                      .fixes = !verdicts_only,
                                      .short_runs = checker.format->shows_every_run};
  ticker_attach(&checker.ticker, &checker.options);
  checker.cache = cache_new(CACHE_DEFAULT_BYTES);
  Paths names = {0};
  checker.tally.is_incomplete = !input_list(call, &names);
  if (checker.format->begin)
    checker.format->begin();
  VECTOR_EACH (name, &names)
    check_file(&checker, *name);
  checker.format->end(&checker.tally);
  paths_free(&names);
  cache_delete(checker.cache);
  library_free(&checker.library);
  return status_of(&checker, call_option(call, "--strict"));
}

const Command check_command = {
    .name = "check",
    .summary = "find conflicts, empty requirements and false claims",
    .operands = "FILE|FOLDER...",
    .details = "A folder stands for the .gil and .rcat files in it, at any depth; - is standard "
               "input.\nExit status: 0 fine; 1 errors found; 2 wrong call or unreadable file; 3 "
               "undecided.",
    .options = {{"--format", "text|json|sarif", "how to print the results (default text)"},
                BUDGET_OPTION,
                {"--verdicts-only", NULL, "skip all but consistency and verdicts"},
                {"--strict", NULL, "fail on warnings too"}},
    .run = run_check,
};
