// The automaton of the runs that violate an item.
#pragma once

#include "export/buchi/automaton.h"
#include "export/job.h"

// Fills a zeroed automaton, which the caller frees either way. False if the job was refused;
// `product` is what the refusal says cannot express the item.
bool automaton_of_violations(Automaton *automaton, Job *job, const Instance *instance,
                             const char *product);
