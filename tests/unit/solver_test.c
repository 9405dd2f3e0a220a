#include "base/text.h"
#include "solve/ltl/sat.h"
#include "solve/solver.h"
#include "solve/tidy.h"
#include "support/project.h"
#include "support/test.h"

// All the items of a spec as one question.
typedef struct Problem {
  Project *project;
  Formulas formulas;
  Solver *solver;
} Problem;

static Problem problem_new(const char *text) {
  Problem problem = {project_new(text)};
  VECTOR_EACH (instance, &problem.project->spec->instances) {
    assert_non_null((*instance)->formula);
    VECTOR_PUSH(&problem.formulas, (*instance)->formula);
  }
  assert_true(problem.formulas.count > 0);
  problem.solver = solver_new(problem.project->logic);
  return problem;
}

static void problem_free(Problem *problem) {
  solver_delete(problem->solver);
  VECTOR_FREE(&problem->formulas);
  project_delete(problem->project);
}

static Answer solve_within(const Problem *problem, Budget budget) {
  return solver_solve(problem->solver, problem->formulas.items, problem->formulas.count, &budget);
}

// The values of each step, with "(" before the loop.
static void write_run(Text *out, const Run *run) {
  for (size_t step = 0; step < run->step_count; step++) {
    text_format(out, "%s%s", step ? " " : "", step == run->loop ? "(" : "");
    for (size_t i = 0; i < run->variable_count; i++)
      text_format(out, "%s%lld", i ? "," : "", (long long)run_cell(run, step, i));
  }
  text_add(out, ")");
}

// `expected` is "satisfiable", a tidied run, or the names in the core.
static void expect(const char *text, const char *expected) {
  Problem problem = problem_new(text);
  Answer answer = solve_within(&problem, budget_start(600, NULL));
  Text actual = {0};
  if (answer.run && expected[0] == 's') {
    text_add(&actual, "satisfiable");
  } else if (answer.run) {
    Run *tidied = tidy_run(problem.formulas.items, problem.formulas.count, answer.run, NULL);
    write_run(&actual, tidied);
    run_delete(tidied);
  }
  VECTOR_EACH (member, &answer.core)
    text_format(&actual, "%s%s", actual.length ? " " : "",
                problem.project->spec->instances.items[*member]->name);
  assert_string_equal(text_string(&actual), expected);
  text_free(&actual);
  answer_free(&answer);
  problem_free(&problem);
}

TEST(a_core_leaves_out_what_plays_no_part) {
  expect("signal p, q, r\n"
         "require A: whenever p: eventually q\n"
         "require B: whenever r: p\n"
         "require C: eventually always not q\n"
         "require D: always eventually p\n",
         "A C D");
}

TEST(a_step_has_at_most_one_event) {
  expect("event a, b\nrequire A: a\nrequire B: b", "A B");
  expect("event a, b\nrequire A: eventually a\nrequire B: eventually b", "satisfiable");
}

TEST(events_cannot_fill_every_step) {
  expect("event a, b\nrequire A: eventually always (a or b)", "A");
  expect("event a\nrequire A: a and always eventually a", "(1 0)");
}

TEST(a_value_that_nothing_asks_for_is_the_default) {
  Problem problem = problem_new("signal p, q\nsignal x: -5..5\nsignal y: 3..9\n"
                                "require A: whenever p: eventually (q and x < 0)\n"
                                "require B: always (x <= 4 and y != 8)");
  Answer answer = solve_within(&problem, budget_start(600, NULL));
  Text actual = {0};
  write_run(&actual, answer.run);
  assert_string_equal(text_string(&actual), "(0,0,0,3)");
  text_free(&actual);
  answer_free(&answer);
  problem_free(&problem);
}

TEST(huge_ranges_are_exact) {
  expect("signal x, y: -1000000000000..1000000000000\n"
         "require A: x + y == 1999999999999 and x > y",
         "(1000000000000,999999999999)");
  expect("signal x, y: 0..1000000000000\nrequire A: 2 * x == 2 * y + 1", "A");
}

TEST(a_step_that_is_hard_in_a_fixed_order_is_still_decided) {
  expect("signal x, y, z: 0..1000000\n"
         "require A: eventually (x < y and y < z)\nrequire B: always z <= x + 1",
         "A B");
}

TEST(an_enumeration_has_no_value_beyond_its_members) {
  expect("type T = A | B | C\nsignal m: T\nrequire R: eventually (m != A and m != B and m != C)",
         "R");
}

TEST(a_distant_goal_is_found) {
  expect("signal x: 0..60\nrequire Start: x == 0\nrequire Goal: eventually x == 60\n"
         "require Step(i: 0..59): whenever x == i: from must x != i: x == i + 1",
         "satisfiable");
}

// A binary counter from zero, whose only run is too long for every stop to be a landmark.
static void add_counter(Text *text, int bits) {
  text_format(text, "signal b(0..%d)\nrequire Zero(i: 0..%d): not b(i)\n", bits - 1, bits - 1);
  text_format(text, "let carry(i: 0..%d) = forall j in 0..%d where j < i: b(j)\n", bits, bits - 1);
  text_format(text,
              "require Count(i: 0..%d): ltl { G((carry(i) <-> b(i)) -> X !b(i)) & "
              "G(!(carry(i) <-> b(i)) -> X b(i)) }\n",
              bits - 1);
}

TEST(a_long_run_without_choices_is_followed_to_its_loop) {
  Text text = {0};
  add_counter(&text, 12);
  Problem problem = problem_new(text_string(&text));
  Answer answer = solve_within(&problem, budget_start(600, NULL));
  assert_non_null(answer.run);
  assert_int_equal(answer.run->step_count - answer.run->loop, 1 << 12);
  answer_free(&answer);
  problem_free(&problem);
  text_free(&text);
}

// The proof goes through so many frames that the SAT instance is built again on the way.
TEST(five_periodic_events_leave_no_time_in_five_steps) {
  expect("event e(1..5)\nrequire Recur(i: 1..5): always eventually e(i)\n"
         "require Period(i: 1..5): ltl { G(e(i) -> XXXXX e(i)) }",
         "Recur(1) Recur(2) Recur(3) Recur(4) Recur(5) "
         "Period(1) Period(2) Period(3) Period(4) Period(5)");
  expect("event e(1..5)\nrequire Recur(i: 1..5): always eventually e(i)\n"
         "require Period(i: 1..5): ltl { G(e(i) -> XXXXXX e(i)) }",
         "satisfiable");
}

TEST(subsystems_that_wait_do_not_take_turns) {
  Problem problem = problem_new("signal on, r(1..200)\nrequire Live(i: 1..200):\n"
                                "  always (eventually (on and r(i)) and eventually not r(i))");
  Answer answer = solve_within(&problem, budget_start(600, NULL));
  assert_non_null(answer.run);
  assert_in_range(answer.run->step_count, 2, 6);
  answer_free(&answer);
  problem_free(&problem);
}

// Adds a signal that holds at every `period`th step and no other.
static void add_clock(Text *text, int period) {
  text_format(text, "signal c%d\nrequire C%d: ltl { c%d & G(c%d -> ", period, period, period,
              period);
  for (int i = 1; i < period; i++)
    text_format(text, "X(!c%d & ", period);
  text_format(text, "X c%d", period);
  text_repeat(text, ')', (size_t)period);
  text_add(text, "}\n");
}

TEST(independent_parts_keep_their_own_periods) {
  static const int periods[] = {2, 3, 5, 7, 11};
  Text text = {0};
  text_add(&text, "signal p\nrequire P: (always eventually p) and always eventually not p\n");
  for (size_t i = 0; i < COUNT_OF(periods); i++) {
    add_clock(&text, periods[i]);
    expect(text_string(&text), "satisfiable");
  }
  text_free(&text);
}

TEST(tidying_leaves_only_the_steps_and_changes_that_are_needed) {
  expect("signal p, q, r\nrequire A: not p and not q\nrequire B: whenever r: p\n"
         "require C: eventually (p and not q and eventually always (q and not p))",
         "0,0,0 1,0,0 (0,1,0)");
}

// Five signals each keep one of four phases to themselves.
static const char pigeonholes[] = "type Bird = 1..5\nsignal p(Bird)\n"
                                  "require R: forall i in Bird: ltl { G F p(i) & "
                                  "G(p(i) -> X X X X p(i)) } and "
                                  "forall j in Bird where j < i: never (p(i) and p(j))";

TEST(a_cancelled_question_is_unknown) {
  Problem problem = problem_new(pigeonholes);
  atomic_bool cancelled = true;
  Answer answer = solve_within(&problem, budget_start(600, &cancelled));
  assert_int_equal(answer.kind, ANSWER_UNKNOWN);
  assert_int_equal(answer.cause, UNKNOWN_BUDGET);
  problem_free(&problem);
}

TEST(stopping_at_any_point_spoils_nothing) {
  Problem problem = problem_new(pigeonholes);
  Answer answer = {0};
  for (int64_t microseconds = 1; answer.kind == ANSWER_UNKNOWN;
       microseconds += 1 + microseconds / 8) {
    assert_int_equal(answer.cause, UNKNOWN_BUDGET);
    answer = solve_within(&problem, budget_start((double)microseconds / 1e6, NULL));
  }
  assert_int_equal(answer.kind, ANSWER_UNSATISFIABLE);
  answer_free(&answer);
  problem_free(&problem);
}

TEST(a_clause_assumed_for_an_interrupted_call_is_forgotten) {
  Sat *sat = sat_new(ORDER_ADAPTIVE);
  int first = sat_new_variable(sat);
  for (int i = 0; i < 5000; i++)
    sat_add_pair(sat, first, -sat_new_variable(sat));
  Budget spent = budget_start(0, NULL), ample = budget_start(600, NULL);
  sat_assume_clause(sat, -first);
  sat_assume_clause(sat, -sat_new_variable(sat));
  sat_assume_clause(sat, 0);
  assert_int_equal(sat_solve(sat, &spent), SAT_STOPPED);
  sat_assume(sat, first);
  sat_assume(sat, (int)sat_variable_count(sat));
  assert_int_equal(sat_solve(sat, &ample), SAT_MODEL);
  sat_delete(sat);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_core_leaves_out_what_plays_no_part),
      cmocka_unit_test(a_step_has_at_most_one_event),
      cmocka_unit_test(events_cannot_fill_every_step),
      cmocka_unit_test(a_value_that_nothing_asks_for_is_the_default),
      cmocka_unit_test(huge_ranges_are_exact),
      cmocka_unit_test(a_step_that_is_hard_in_a_fixed_order_is_still_decided),
      cmocka_unit_test(an_enumeration_has_no_value_beyond_its_members),
      cmocka_unit_test(a_distant_goal_is_found),
      cmocka_unit_test(a_long_run_without_choices_is_followed_to_its_loop),
      cmocka_unit_test(five_periodic_events_leave_no_time_in_five_steps),
      cmocka_unit_test(subsystems_that_wait_do_not_take_turns),
      cmocka_unit_test(independent_parts_keep_their_own_periods),
      cmocka_unit_test(tidying_leaves_only_the_steps_and_changes_that_are_needed),
      cmocka_unit_test(a_cancelled_question_is_unknown),
      cmocka_unit_test(stopping_at_any_point_spoils_nothing),
      cmocka_unit_test(a_clause_assumed_for_an_interrupted_call_is_forgotten),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
