// The candidates for a finding.
#pragma once

#include "check/fix/fixer.h"

void remedies_offer(Fixer *fixer);
