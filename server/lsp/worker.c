#include "lsp/worker.h"

#include "base/memory.h"
#include "host/thread.h"

#include <stdlib.h>

typedef struct Queue {
  Job *first, *last;
} Queue;

struct Worker {
  uv_async_t signal;
  uv_thread_t thread;
  size_t unfinished; // Only the loop uses it.
  uv_mutex_t lock;   // Guards all below.
  uv_cond_t has_work;
  Queue waiting, done;
  Job *running;
  bool is_closing;
};

static void queue_push(Queue *queue, Job *job) {
  job->next = NULL;
  *(queue->first ? &queue->last->next : &queue->first) = job;
  queue->last = job;
}

static Job *queue_pop(Queue *queue) {
  Job *job = queue->first;
  if (job)
    queue->first = job->next;
  return job;
}

static void work(void *context) {
  Worker *worker = context;
  uv_mutex_lock(&worker->lock);
  while (worker->waiting.first || !worker->is_closing) {
    Job *job = worker->running = queue_pop(&worker->waiting);
    if (!job) {
      uv_cond_wait(&worker->has_work, &worker->lock);
      continue;
    }
    uv_mutex_unlock(&worker->lock);
    if (!atomic_load(&job->cancelled))
      job->run(job);
    uv_mutex_lock(&worker->lock);
    worker->running = NULL;
    queue_push(&worker->done, job);
    uv_async_send(&worker->signal);
  }
  uv_mutex_unlock(&worker->lock);
}

static void on_closed(uv_handle_t *signal) {
  Worker *worker = signal->data;
  uv_cond_destroy(&worker->has_work);
  uv_mutex_destroy(&worker->lock);
  free(worker);
}

static void close_if_idle(Worker *worker) {
  if (!worker->is_closing || worker->unfinished || uv_is_closing((uv_handle_t *)&worker->signal))
    return;
  thread_join(worker->thread);
  uv_close((uv_handle_t *)&worker->signal, on_closed);
}

static void on_signal(uv_async_t *signal) {
  Worker *worker = signal->data;
  uv_mutex_lock(&worker->lock);
  Queue done = worker->done;
  worker->done = (Queue){0};
  Job *running = worker->running;
  uv_mutex_unlock(&worker->lock);
  for (Job *job; (job = queue_pop(&done));) {
    worker->unfinished--;
    job->finish(job);
  }
  // It may have ended by now, but it is freed only by a later call of this function.
  if (running && running->report)
    running->report(running);
  close_if_idle(worker);
}

Worker *worker_new(uv_loop_t *loop) {
  Worker *worker = NEW(Worker);
  if (uv_mutex_init(&worker->lock) || uv_cond_init(&worker->has_work) ||
      uv_async_init(loop, &worker->signal, on_signal))
    memory_exhausted();
  worker->signal.data = worker;
  worker->thread = thread_start(work, worker);
  return worker;
}

void worker_close(Worker *worker) {
  uv_mutex_lock(&worker->lock);
  worker->is_closing = true;
  uv_cond_signal(&worker->has_work);
  uv_mutex_unlock(&worker->lock);
  close_if_idle(worker);
}

void worker_submit(Worker *worker, Job *job) {
  worker->unfinished++;
  uv_mutex_lock(&worker->lock);
  queue_push(&worker->waiting, job);
  uv_cond_signal(&worker->has_work);
  uv_mutex_unlock(&worker->lock);
}

void worker_wake(Worker *worker) {
  uv_async_send(&worker->signal);
}
