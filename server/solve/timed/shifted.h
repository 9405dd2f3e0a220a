// The timed operators that look at the run a fixed delay ahead. Each instance needs a timer of its
// own, so the encoding is exact only where there is one instance.
#pragma once

#include "solve/timed/encoding.h"

const Formula *encode_during(Encoding *encoding, const Formula *formula, Place place);
// `eventually` with a window that starts after 0 and has an end.
const Formula *encode_two_ended(Encoding *encoding, const Formula *formula, Place place);
