// The document that was edited last goes first. If its check is long, the others that are due each
// get a short turn before it goes on, so that one hard spec does not hold up the rest. Putting a
// check aside loses little, since the answers so far are in the cache.
#include "lsp/checker.h"

#include "lsp/alarm.h"
#include "lsp/check_job.h"
#include "lsp/progress.h"
#include "lsp/publisher.h"
#include "lsp/watcher.h"

enum { TURN_MS = 500 };

struct Checker {
  Server *server;
  Worker *worker;
  Alarm *turn;
  CheckJob *job;      // NULL if none is wanted any more, though the worker may still be stopping.
  Document *document; // The job's.
};

static void let_go(Checker *checker) {
  checker->job = NULL;
  checker->document = NULL;
  alarm_clear(checker->turn);
}

void checker_drop(Checker *checker, const Document *document) {
  if (!checker->job || checker->document != document)
    return;
  check_job_cancel(checker->job);
  let_go(checker);
}

static void on_news(void *context, CheckNews news) {
  Checker *checker = context;
  Document *document = checker->document;
  progress_report(checker->server->progress, news.done, news.total);
  if (!news.findings)
    return;
  findings_inherit(news.findings, document->findings, document->file);
  findings_delete(document->findings);
  document->findings = news.findings;
  if (!news.is_last) {
    publisher_send_soon(checker->server->publisher, document);
    return;
  }
  document->is_due = false;
  let_go(checker);
  publisher_send(checker->server->publisher, document);
  checker_resume(checker);
}

static Document *most_urgent(const Checker *checker) {
  Document *best = NULL;
  VECTOR_EACH (entry, &checker->server->workspace.documents) {
    Document *document = *entry;
    if (!document->is_due)
      continue;
    if (!best ||
        (document->had_turn == best->had_turn ? document->touched > best->touched : best->had_turn))
      best = document;
  }
  return best;
}

void checker_resume(Checker *checker) {
  Server *server = checker->server;
  Document *document = most_urgent(checker);
  if (!document)
    progress_end(server->progress);
  if (!document || document == checker->document)
    return;
  checker_drop(checker, checker->document);
  CheckOrder order = {
      .snapshot = workspace_snapshot(&server->workspace, document),
      .cache = server->cache,
      .seconds = server->settings.budget,
      .focus = document->focus,
      .unit = server->client.unit,
      .on_news = on_news,
      .context = checker,
  };
  checker->document = document;
  checker->job = check_job_start(checker->worker, &order);
  alarm_set(checker->turn, TURN_MS);
  progress_begin(server->progress, document->path);
  watcher_update(server->watcher);
}

static void on_turn_over(void *context) {
  Checker *checker = context;
  checker->document->had_turn = true;
  checker_resume(checker);
}

Checker *checker_new(Server *server) {
  Checker *checker = NEW(Checker);
  *checker =
      (Checker){server, worker_new(server->loop), alarm_new(server->loop, on_turn_over, checker)};
  return checker;
}

void checker_close(Checker *checker) {
  checker_drop(checker, checker->document);
  worker_close(checker->worker);
  alarm_delete(checker->turn);
  free(checker);
}
