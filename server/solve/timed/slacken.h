// Slows the loops of runs that are to be played side by side. A loop comes from the solver as fast
// as it can go, and would then turn thousands of times while another run waits out a long delay.
#pragma once

#include "solve/voice.h"

// Ends each run in one endless step if it can; else, if it can, lingers in its loop until all the
// loops are in step.
void slacken(Voice *voices, size_t count, const Budget *budget);
