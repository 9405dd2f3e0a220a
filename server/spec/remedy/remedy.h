// The candidate fixes for each kind of finding, best first. A remedy may guess freely, since
// trial.c offers only what it has tried.
#pragma once

#include "spec/finding.h"

// How a title ends. Text with an error keeps its meaning if the fix only spells out what it says.
#define KEEPS " (keeps the meaning)"
#define CHANGES " (changes the meaning)"

// names.c
Remedy remedy_unknown_name, remedy_unknown_node, remedy_duplicate;
// errors.c
Remedy remedy_arity, remedy_compared_formulas, remedy_extra_unit, remedy_group_target,
    remedy_import, remedy_missing_unit, remedy_no_initial, remedy_not_a_constant,
    remedy_not_a_formula, remedy_premise, remedy_reversed, remedy_second_entry,
    remedy_second_initial, remedy_timed_target;
// warnings.c
Remedy remedy_bare_body, remedy_precedence, remedy_unused_declaration, remedy_unused_parameter;
