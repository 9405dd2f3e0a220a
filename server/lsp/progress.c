#include "lsp/progress.h"

#include "host/path.h"
#include "lsp/alarm.h"

#include <inttypes.h>

enum { DELAY_MS = 400, UPDATE_MS = 100 };

typedef enum Stage { STAGE_IDLE, STAGE_WAITING, STAGE_ASKED, STAGE_SHOWN } Stage;

struct Progress {
  Server *server;
  Alarm *alarm;
  Stage stage;
  int64_t question; // The id of the request for the token.
  int64_t tokens_made;
  Text name;
  size_t done, total;
  size_t percentage; // Never falls, as the protocol asks.
};

static Json *new_params(const Progress *progress) {
  Text token = {0};
  text_format(&token, "gilt/check/%" PRId64, progress->tokens_made);
  Json *params = cJSON_CreateObject();
  json_add_string(params, "token", token.bytes);
  text_free(&token);
  return params;
}

static void add_state(Progress *progress, Json *value) {
  Text message = {0};
  text_add(&message, text_string(&progress->name));
  if (progress->total && progress->done <= progress->total) {
    text_format(&message, " (%zu/%zu)", progress->done, progress->total);
    size_t percentage = progress->done * 100 / progress->total;
    progress->percentage = percentage > progress->percentage ? percentage : progress->percentage;
  }
  json_add_string(value, "message", text_string(&message));
  json_add_integer(value, "percentage", (int64_t)progress->percentage);
  text_free(&message);
}

// `title` is NULL but at the beginning.
static void send_value(Progress *progress, const char *kind, const char *title) {
  Json *params = new_params(progress);
  Json *value = json_add_object(params, "value");
  json_add_string(value, "kind", kind);
  json_add_string(value, "title", title);
  if (progress->stage == STAGE_SHOWN)
    add_state(progress, value);
  rpc_notify(&progress->server->rpc, "$/progress", params);
}

static void on_created(Server *server, int64_t id, const Json *result, bool failed) {
  (void)result;
  Progress *progress = server->progress;
  if (failed || progress->stage != STAGE_ASKED || progress->question != id)
    return;
  progress->stage = STAGE_SHOWN;
  progress->percentage = 0;
  send_value(progress, "begin", "Checking");
}

static void on_time(void *context) {
  Progress *progress = context;
  if (progress->stage == STAGE_SHOWN) {
    send_value(progress, "report", NULL);
    return;
  }
  progress->stage = STAGE_ASKED;
  progress->tokens_made++;
  progress->question = rpc_ask(&progress->server->rpc, "window/workDoneProgress/create",
                               new_params(progress), on_created);
}

Progress *progress_new(Server *server) {
  Progress *progress = NEW(Progress);
  *progress = (Progress){server, alarm_new(server->loop, on_time, progress)};
  return progress;
}

void progress_delete(Progress *progress) {
  progress_end(progress);
  alarm_delete(progress->alarm);
  text_free(&progress->name);
  free(progress);
}

void progress_begin(Progress *progress, const char *path) {
  text_truncate(&progress->name, 0);
  text_add(&progress->name, path_name(path));
  progress_report(progress, 0, 0);
  if (progress->stage == STAGE_IDLE && progress->server->client.progress) {
    progress->stage = STAGE_WAITING;
    alarm_set(progress->alarm, DELAY_MS);
  }
}

void progress_report(Progress *progress, size_t done, size_t total) {
  if (progress->stage == STAGE_SHOWN && (done != progress->done || total != progress->total))
    alarm_set(progress->alarm, UPDATE_MS);
  progress->done = done;
  progress->total = total;
}

void progress_end(Progress *progress) {
  bool was_shown = progress->stage == STAGE_SHOWN;
  progress->stage = STAGE_IDLE;
  alarm_clear(progress->alarm);
  if (was_shown)
    send_value(progress, "end", NULL);
}
