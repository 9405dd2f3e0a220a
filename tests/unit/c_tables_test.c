// The C export's use of its budget.
#include "export/c/tables.h"
#include "logic/logic.h"
#include "support/test.h"

static CFailure failure_without_a_share(double seconds) {
  Logic *logic = logic_new();
  const Variable *signal =
      logic_declare(logic, &(Variable){.kind = VARIABLE_BOOLEAN, .name = "p", .high = 1});
  Budget budget = budget_start(seconds, NULL);
  CTables tables = c_tables_new(logic, &budget);
  tables.referee.seconds_left = 0;
  c_tables_add(&tables, formula_always(logic, formula_atom(logic, signal), NULL));
  CFailure failure = tables.failure;
  c_tables_free(&tables);
  logic_delete(logic);
  return failure;
}

TEST(a_state_may_take_more_than_the_share_of_one_question) {
  assert_int_equal(failure_without_a_share(3600), C_FAILURE_NONE);
}

TEST(a_spent_budget_is_named_as_the_reason) {
  assert_int_equal(failure_without_a_share(-1), C_FAILURE_BUDGET);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_state_may_take_more_than_the_share_of_one_question),
      cmocka_unit_test(a_spent_budget_is_named_as_the_reason),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
