// One self-contained HTML page about a whole spec, for reviewers who have no editor.
#pragma once

#include "base/budget.h"
#include "base/text.h"

typedef struct Analysis Analysis;

// The analysis has finished. The budget bounds the search for example runs.
void report_write(Text *out, Analysis *analysis, const Budget *budget);
