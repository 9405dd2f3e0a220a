// Threads whose stacks are deep enough for any input within the limits.
#pragma once

#include <uv.h>

// Ends the program with a message if no thread can be had.
uv_thread_t thread_start(void (*run)(void *context), void *context);
void thread_join(uv_thread_t thread);
