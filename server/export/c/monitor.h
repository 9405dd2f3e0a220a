// A monitor as one C99 file, with no heap and no dependencies. docs/monitor.md has its interface.
#pragma once

#include "spec/spec.h"

// Adds a monitor of the instances, which are readable and at least one. Its names start with the
// stem of the spec's file name. If some instance cannot be written, adds nothing, gives the reason
// as a sentence, and returns false.
bool c_monitor_write(const Spec *spec, const Instance *const *instances, size_t count,
                     const Budget *budget, Text *out, Text *refusal);
