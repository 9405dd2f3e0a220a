// What a formula can see of a run. One that only tests a variable for one value, or for one range,
// cannot tell the other values apart. So the requirements on a large enumeration, or on the bands
// of one measurement, have little to do with each other.
#pragma once

#include "base/map.h"
#include "logic/formula.h"

// A range is cut into blocks, each aligned to its size, so that few probes can see any one value.
typedef struct Probe {
  const Variable *variable;
  bool is_test;   // Of whether the value lies in the block. Otherwise it sees every value.
  unsigned scale; // The block has two to this power of values.
  uint64_t block; // Counted from the variable's lowest value.
} Probe;

typedef VECTOR(Probe) Probes;

// The test for the block of this scale that holds the value.
Probe probe_at(const Variable *variable, unsigned scale, int64_t value);
MapKey probe_key(Probe probe);
// What it sees of the value.
int64_t probe_reading(Probe probe, int64_t value);

// The formula has one value on all runs whose steps these read alike. Some may come twice. The
// caller frees the vector.
Probes probes_of(const Formula *formula);
