// Charts to terms.
#pragma once

#include "solve/ltl/translate.h"

// A term that some choice of made-up bits satisfies just on the runs where the chart has this
// value. The choice is made for the first step, so the term must not stand under a temporal
// operator. NULL if the translator had to stop.
Term *threads_translate(Translator *translator, const Chart *chart, bool value);
