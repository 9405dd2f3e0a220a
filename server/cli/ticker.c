#include "cli/ticker.h"

#include "host/console.h"

// The slow checks end last, and while they run there is no news. So the last few are always shown.
enum { LAST_FEW = 8 };

static void draw(void *context, const Analysis *analysis, News news) {
  const double pause_seconds = 0.1;
  (void)news;
  Ticker *ticker = context;
  if (budget_now() < ticker->next_drawing &&
      analysis->checks_done + LAST_FEW < analysis->check_count)
    return;
  ticker->next_drawing = budget_now() + pause_seconds;
  ticker->columns = console_format(CONSOLE_ERROR, "\r%zu of %zu checks done", analysis->checks_done,
                                   analysis->check_count);
}

void ticker_attach(Ticker *ticker, AnalysisOptions *options) {
  if (!console_is_terminal(CONSOLE_ERROR))
    return;
  options->listener = draw;
  options->context = ticker;
}

void ticker_erase(Ticker *ticker) {
  if (ticker->columns > 0)
    console_format(CONSOLE_ERROR, "\r%*s\r", ticker->columns, "");
  *ticker = (Ticker){0};
}
