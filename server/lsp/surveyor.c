// One request runs at a time, and has the files that were parsed so far to itself until it ends.
#include "lsp/surveyor.h"

#include "lsp/worker.h"

typedef struct Errand {
  Job job;
  void (*handle)(Request *request);
  Server copy;
  Request request;       // To the copy. It owns its id and parameters.
  VECTOR(Text) messages; // What the handler sent.
  // Only the loop uses these.
  Surveyor *surveyor;
  struct Errand *next;
} Errand;

struct Surveyor {
  Server *server;
  Worker *worker;       // Only while there are errands, as its stack takes address space.
  Errand *first, *last; // The first is the worker's.
  Library library;
  bool missed_a_change; // While the worker had the library's files.
};

static void keep_message(void *context, Text message) {
  VECTOR_PUSH(&((Errand *)context)->messages, message);
}

static void run(Job *job) {
  Errand *errand = (Errand *)job;
  errand->handle(&errand->request);
  arena_free(&errand->request.arena);
}

static void move_files(Library *to, Library *from) {
  to->files = from->files;
  from->files = (Map){0};
}

static void start_next(Surveyor *surveyor) {
  if (!surveyor->first) {
    worker_close(surveyor->worker);
    surveyor->worker = NULL;
    return;
  }
  move_files(&surveyor->first->copy.workspace.library, &surveyor->library);
  worker_submit(surveyor->worker, &surveyor->first->job);
}

static void finish(Job *job) {
  Errand *errand = (Errand *)job;
  Surveyor *surveyor = errand->surveyor;
  const Rpc *rpc = &surveyor->server->rpc;
  VECTOR_EACH (message, &errand->messages) {
    if (atomic_load(&job->cancelled))
      text_free(message);
    else
      rpc->output(rpc->context, *message);
  }
  if (!surveyor->missed_a_change)
    move_files(&surveyor->library, &errand->copy.workspace.library);
  surveyor->missed_a_change = false;
  surveyor->first = errand->next;
  workspace_free(&errand->copy.workspace);
  cJSON_Delete((Json *)errand->request.id);
  cJSON_Delete((Json *)errand->request.params);
  VECTOR_FREE(&errand->messages);
  free(errand);
  start_next(surveyor);
}

void surveyor_ask(const Request *request, void (*handle)(Request *request)) {
  Server *server = request->server;
  Surveyor *surveyor = server->surveyor;
  Errand *errand = NEW(Errand);
  *errand = (Errand){.job = {.run = run, .finish = finish},
                     .handle = handle,
                     .copy = {.rpc = {keep_message, errand}, .client = server->client},
                     .request = *request,
                     .surveyor = surveyor};
  workspace_copy(&errand->copy.workspace, &server->workspace);
  errand->request.server = &errand->copy;
  errand->request.id = cJSON_Duplicate(request->id, false);
  errand->request.params = cJSON_Duplicate(request->params, true);
  errand->request.cancelled = &errand->job.cancelled;
  if (request->document)
    errand->request.document = workspace_find(&errand->copy.workspace, request->document->uri);
  *(surveyor->first ? &surveyor->last->next : &surveyor->first) = errand;
  surveyor->last = errand;
  if (!surveyor->worker) {
    surveyor->worker = worker_new(server->loop);
    start_next(surveyor);
  }
}

void surveyor_cancel(Surveyor *surveyor, const Json *id) {
  for (Errand *errand = surveyor->first; errand; errand = errand->next)
    if (cJSON_Compare(errand->request.id, id, true) &&
        !atomic_exchange(&errand->job.cancelled, true))
      rpc_fail(&surveyor->server->rpc, id, RPC_CANCELLED, "The request was cancelled.");
}

void surveyor_forget(Surveyor *surveyor, const char *path) {
  library_forget(&surveyor->library, path);
  surveyor->missed_a_change = surveyor->first != NULL;
}

void surveyor_trim(Surveyor *surveyor) {
  library_trim(&surveyor->library);
}

Surveyor *surveyor_new(Server *server) {
  Surveyor *surveyor = NEW(Surveyor);
  surveyor->server = server;
  return surveyor;
}

void surveyor_delete(Surveyor *surveyor) {
  library_free(&surveyor->library);
  free(surveyor);
}
