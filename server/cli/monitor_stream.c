#include "cli/monitor_stream.h"

#include "base/budget.h"
#include "host/console.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { BAR_COLUMNS = 40, BAR_LEAST_BYTES = 8 << 20, INTERRUPT_CHECK_MS = 200 };
static const double SECONDS_BETWEEN_DRAWINGS = 0.1;

// A signal handler has no other way to be heard.
static atomic_bool interrupted;

static void note_interrupt(int number) {
  (void)number;
  interrupted = true;
}

const char *stream_open(Stream *stream, const char *name) {
  *stream = (Stream){strcmp(name, "-") == 0 ? STDIN_FILENO : open(name, O_RDONLY | O_NOCTTY)};
  struct stat status;
  if (stream->descriptor < 0 || fstat(stream->descriptor, &status) != 0)
    return strerror(errno);
  stream->is_live = !S_ISREG(status.st_mode);
  stream->size = stream->is_live ? 0 : (uint64_t)status.st_size;
  stream->has_terminal = console_is_terminal(CONSOLE_ERROR);
  if (stream->is_live) {
    struct sigaction action = {.sa_handler = note_interrupt, .sa_flags = SA_RESETHAND};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
  }
  return NULL;
}

static void draw_bar(Stream *stream) {
  if (!stream->has_terminal || stream->size < BAR_LEAST_BYTES ||
      budget_now() < stream->next_drawing)
    return;
  double share = stream->done < stream->size ? (double)stream->done / (double)stream->size : 1;
  char bar[BAR_COLUMNS + 1] = {0};
  memset(bar, '#', (size_t)(share * BAR_COLUMNS));
  console_format(CONSOLE_ERROR, "\r[%-*s] %3d%%", BAR_COLUMNS, bar, (int)(share * 100));
  stream->shows_bar = true;
  stream->next_drawing = budget_now() + SECONDS_BETWEEN_DRAWINGS;
}

// The signal may go to another thread, so waiting wakes up to look for it.
const char *stream_read(Stream *stream, char *bytes, size_t room, size_t *count) {
  draw_bar(stream);
  *count = 0;
  while (!interrupted) {
    struct pollfd wait = {stream->descriptor, POLLIN};
    if (stream->is_live && poll(&wait, 1, INTERRUPT_CHECK_MS) <= 0)
      continue;
    ssize_t got = read(stream->descriptor, bytes, room);
    if (got >= 0) {
      *count = (size_t)got;
      stream->done += *count;
      break;
    }
    if (errno != EINTR && errno != EAGAIN)
      return strerror(errno);
  }
  return NULL;
}

bool stream_was_interrupted(void) {
  return interrupted;
}

void stream_close(Stream *stream) {
  if (stream->shows_bar)
    console_format(CONSOLE_ERROR, "\r%*s\r", BAR_COLUMNS + 7, "");
  if (stream->descriptor > STDIN_FILENO)
    close(stream->descriptor);
}
