// A thread that runs jobs one after another, and hands each back to the loop. Everything here is
// called on the loop, unless it says otherwise.
#pragma once

#include <stdatomic.h>
#include <stdbool.h>
#include <uv.h>

typedef struct Worker Worker;

// The first member of a struct that holds the job's input and result.
typedef struct Job {
  void (*run)(struct Job *job);    // On the worker; not called if the job was cancelled first.
  void (*report)(struct Job *job); // After worker_wake, while the job runs. May be NULL.
  void (*finish)(struct Job *job); // Always, and once. It frees the job.
  atomic_bool cancelled;
  struct Job *next;
} Job;

Worker *worker_new(uv_loop_t *loop);
// Calls `finish` for the jobs that remain. The worker keeps the loop running until then, and
// frees itself. No job may be submitted afterwards.
void worker_close(Worker *worker);

// `job` stays valid until its `finish`.
void worker_submit(Worker *worker, Job *job);
// From the running job: asks for a call of its `report`. Calls in quick succession may be merged.
void worker_wake(Worker *worker);
