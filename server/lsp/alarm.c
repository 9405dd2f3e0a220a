#include "lsp/alarm.h"

#include "base/memory.h"

#include <stdlib.h>

struct Alarm {
  uv_timer_t handle;
  void (*ring)(void *context);
  void *context;
};

Alarm *alarm_new(uv_loop_t *loop, void (*ring)(void *context), void *context) {
  Alarm *alarm = NEW(Alarm);
  uv_timer_init(loop, &alarm->handle);
  alarm->ring = ring;
  alarm->context = context;
  return alarm;
}

static void on_closed(uv_handle_t *handle) {
  free(handle);
}

void alarm_delete(Alarm *alarm) {
  uv_close((uv_handle_t *)&alarm->handle, on_closed);
}

static void on_time(uv_timer_t *handle) {
  Alarm *alarm = (Alarm *)handle;
  alarm->ring(alarm->context);
}

void alarm_set(Alarm *alarm, uint64_t milliseconds) {
  if (uv_is_active((uv_handle_t *)&alarm->handle))
    return;
  uv_update_time(alarm->handle.loop);
  uv_timer_start(&alarm->handle, on_time, milliseconds, 0);
}

void alarm_clear(Alarm *alarm) {
  uv_timer_stop(&alarm->handle);
}
