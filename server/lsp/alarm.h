// A one-shot timer on the loop.
#pragma once

#include <stdbool.h>
#include <uv.h>

typedef struct Alarm Alarm;

Alarm *alarm_new(uv_loop_t *loop, void (*ring)(void *context), void *context);
// It does not ring afterwards. The loop must run once more to free it.
void alarm_delete(Alarm *alarm);

// Does nothing if it is set already.
void alarm_set(Alarm *alarm, uint64_t milliseconds);
void alarm_clear(Alarm *alarm);
