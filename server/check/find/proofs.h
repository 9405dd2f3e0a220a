// The entries of a `by` list.
#pragma once

#include "check/judge.h"

// Adds the instances that one entry means in this instance of the proof.
void proofs_add_meant(Spec *spec, const Instance *proof, const Ast *entry, Instances *meant);
