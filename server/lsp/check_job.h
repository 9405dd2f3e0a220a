// One analysis on a worker, with its findings brought to the loop as they come.
#pragma once

#include "lsp/findings.h"
#include "lsp/worker.h"

typedef struct CheckJob CheckJob;

typedef struct CheckNews {
  Findings *findings; // The receiver's; NULL if only the progress is new.
  size_t done, total;
  bool is_last; // Then there are findings, and the job is gone.
} CheckNews;

typedef struct CheckOrder {
  const Snapshot *snapshot;
  Cache *cache;
  double seconds;
  uint32_t focus;
  ColumnUnit unit;
  void (*on_news)(void *context, CheckNews news); // On the loop.
  void *context;
} CheckOrder;

// Retains the snapshot. The job frees itself after its last news, or after it is cancelled.
CheckJob *check_job_start(Worker *worker, const CheckOrder *order);
// No news follows.
void check_job_cancel(CheckJob *check);
