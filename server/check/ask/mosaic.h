// A short cut for large specs whose subsystems wait for each other. There, whatever one subsystem
// does sets all the others going, and widening would end with the whole spec every time. But a
// subsystem that does all that is awaited of it again and again meets every such demand at once. So
// each tile gets one such busy run, and a question is solved only in the tiles of its goal.
#pragma once

#include "check/ask/oracle.h"

// The work is put off until the first question.
Mosaic *mosaic_new(const Formulas *formulas);
void mosaic_delete(Mosaic *mosaic);

// The positions of the formulas that lie in the tiles of the goal; none before the first answer.
// The caller frees them.
Indices mosaic_nearby(Mosaic *mosaic, Question question);
// Most of the question's formulas are the mosaic's. Unknown if the short cut does not apply.
Reply mosaic_answer(Mosaic *mosaic, Oracle *oracle, Question question);
