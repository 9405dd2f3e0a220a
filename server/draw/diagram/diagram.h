// A formula in the notation of GIL and TGIL, and its charts in that of RCAT.
#pragma once

#include "draw/figure/figure.h"
#include "draw/sketch/sketch.h"

// The caller frees the figure.
Figure diagram_of(const Sketch *sketch);
