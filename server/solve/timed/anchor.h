// Chooses the one time at which a loose encoding is exact. A proof usually needs a requirement at
// the time where the claim is supposed to fail, so the anchor goes to the witness of an
// `eventually`.
#pragma once

#include "solve/timed/encoding.h"

// Has a run, with the rules below, exactly if the formula has. Only one formula of a question may
// be anchored.
const Formula *anchored(const Vocabulary *vocabulary, const Formula *formula);
// Whether that puts the anchor anywhere but at the start of the run.
bool anchors_later(const Vocabulary *vocabulary, const Formula *formula);
// The anchor holds at all the positions of at most one time.
void add_anchor_rules(const Vocabulary *vocabulary, Formulas *rules);
