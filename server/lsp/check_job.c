#include "lsp/check_job.h"

struct CheckJob {
  Job job;
  Worker *worker;
  CheckOrder order;
  bool is_over; // Only the loop uses it.
  // Only the worker uses these.
  double started;
  double spent_reading[NEWS_FINDING + 1];
  // Shared.
  _Atomic(Findings *) latest, last;
  atomic_size_t done, total;
};

// Reading the findings takes a pass over the file, and a large file has news thousands of times.
// So each kind of news gets a small share of the time, and is passed over while that is used up.
static bool can_afford(const CheckJob *check, News news, double now) {
  const double allowance = 0.002, share = 0.05;
  return check->spent_reading[news] < allowance + share * (now - check->started);
}

static void take_news(void *context, const Analysis *analysis, News news) {
  CheckJob *check = context;
  atomic_store(&check->done, analysis->checks_done);
  atomic_store(&check->total, analysis->check_count);
  double now = budget_now();
  if (!can_afford(check, news, now) || atomic_load(&check->job.cancelled))
    return;
  Findings *findings = findings_new(analysis, check->order.unit, false);
  findings_delete(atomic_exchange(&check->latest, findings));
  worker_wake(check->worker);
  check->spent_reading[news] += budget_now() - now;
}

static void run(Job *job) {
  CheckJob *check = (CheckJob *)job;
  AnalysisOptions options = {.skips_runs = true,
                             .has_focus = true,
                             .focus = check->order.focus,
                             .listener = take_news,
                             .context = check};
  Budget budget = budget_start(check->order.seconds, &job->cancelled);
  check->started = budget_now();
  Analysis *analysis = analysis_run(check->order.snapshot, check->order.cache, &options, &budget);
  if (!budget_is_cancelled(&budget)) {
    atomic_store(&check->last, findings_new(analysis, check->order.unit, true));
    worker_wake(check->worker);
  }
  analysis_delete(analysis);
}

static void report(Job *job) {
  CheckJob *check = (CheckJob *)job;
  if (check->is_over)
    return;
  CheckNews news = {atomic_exchange(&check->last, NULL), atomic_load(&check->done),
                    atomic_load(&check->total)};
  check->is_over = news.is_last = news.findings;
  if (!news.is_last)
    news.findings = atomic_exchange(&check->latest, NULL);
  check->order.on_news(check->order.context, news);
}

static void finish(Job *job) {
  CheckJob *check = (CheckJob *)job;
  report(job);
  findings_delete(atomic_load(&check->latest));
  findings_delete(atomic_load(&check->last));
  snapshot_release(check->order.snapshot);
  free(check);
}

CheckJob *check_job_start(Worker *worker, const CheckOrder *order) {
  CheckJob *check = NEW(CheckJob);
  check->job = (Job){run, report, finish};
  check->worker = worker;
  check->order = *order;
  snapshot_retain(order->snapshot);
  worker_submit(worker, &check->job);
  return check;
}

void check_job_cancel(CheckJob *check) {
  check->is_over = true;
  atomic_store(&check->job.cancelled, true);
}
