/* A slice of the soak, and the oracles on which it rests. */
#include "tests/soundness/cases.h"
#include "tests/soundness/setup.h"
#include "tests/unit/support/host_oracle.h"
#include "tests/unit/support/line_oracle.h"
#include "tests/unit/support/suite.h"

static const uint64_t oracle_cases[] = {[LOWDIST_LINE] = 400,
                                        [LOWDIST_CYCLE] = 800,
                                        [LOWDIST_GRAPH] = 200,
                                        [LOWDIST_TREE] = 80,
                                        [LOWDIST_DENDROGRAM] = 60};
#define LARGER_CASES 25
#define LARGER_TREE_CASES 8

static const uint32_t largest[] = {
    ORACLE_MAX, ORACLE_MAX,
    ORACLE_MAX, [LOWDIST_TREE] = LARGEST_TREE, [LOWDIST_DENDROGRAM] = LARGEST_DENDROGRAM};

/* Each kind's rules are a range of fired_rule. */
static const fired_rule rules[][2] = {[LOWDIST_LINE] = {FIRED_MARCH_MEMO, FIRED_TOLLS},
                                      [LOWDIST_CYCLE] = {FIRED_MARCH_MEMO, FIRED_WINDING},
                                      [LOWDIST_GRAPH] = {FIRED_HOST_TWINS, FIRED_TREE_DP_MEMO},
                                      [LOWDIST_TREE] = {FIRED_FAILED_PLACE, FIRED_BACKJUMP},
                                      [LOWDIST_DENDROGRAM] = {FIRED_COUNT, 0}};

static void assert_covers_everything(const tally *t, lowdist_host_kind kind) {
  for (fired_rule rule = rules[kind][0]; rule <= rules[kind][1]; rule++) {
    ck_assert_msg(t->firings[rule] > 0, "rule %d never fired", rule);
  }
  for (const engine_set *sets = engine_sets(kind), *set = sets; set->name != NULL; set++) {
    uint64_t runs = t->runs[set - sets];
    uint64_t settled = t->settled[set - sets];
    ck_assert_msg(set->exact ? 4 * settled > 3 * runs : settled > 0, "%s settled too few",
                  set->name);
  }
  for (strain s = 0; s < STRAIN_COUNT; s++) {
    ck_assert_uint_gt(t->strained[s], 0);
  }
  ck_assert(t->cases[largest[kind]] > 0 && t->obstructions > 0);
  ck_assert_uint_lt(t->undecided, oracle_cases[kind] / 5);
  ck_assert(chooses_a_tree(kind) || kind == LOWDIST_GRAPH || 10 * t->whole_proofs > 9 * t->proofs);
}

START_TEST(engines_agree_with_the_oracle) {
  tally t = {0};
  for (uint64_t seed = 0; seed < oracle_cases[_i]; seed++) {
    trial_against_oracle((lowdist_host_kind)_i, seed, &t);
  }
  assert_covers_everything(&t, (lowdist_host_kind)_i);
}
END_TEST

START_TEST(disguises_give_no_contradiction) {
  tally t = {0};
  uint64_t cases = chooses_a_tree((lowdist_host_kind)_i) ? LARGER_TREE_CASES : LARGER_CASES;
  for (uint64_t seed = 0; seed < cases; seed++) {
    trial_against_itself((lowdist_host_kind)_i, seed, &t);
  }
  ck_assert(t.settled[0] > 0 && t.obstructions > 0);
}
END_TEST

START_TEST(the_oracles_agree_with_brute_force) {
  lowdist_host_kind kind = (lowdist_host_kind)_i;
  static const uint32_t subset[] = {0, 2, 3, 5};
  for (uint64_t seed = 0; seed < 300; seed++) {
    rng random = rng_seeded(seed, kind);
    host_case c = case_draw(&random, kind, kind == LOWDIST_GRAPH ? 6 : 6 + (uint32_t)seed % 3, 11);
    lowdist_problem problem = case_problem(&c, kind);
    oracle_question q = {&problem, seed % 4 == 0 ? subset : NULL, 4, NO_LIMIT, UINT64_MAX};
    lowdist_ratio expected = kind == LOWDIST_GRAPH
                                 ? host_oracle_optimum(&c, q.vertices, q.count)
                                 : line_oracle_optimum(&problem, q.vertices, q.count);
    ck_assert_int_eq(lowdist_ratio_compare(oracle_ask(&q).optimum, expected), 0);
    q.limit = expected;
    ck_assert(oracle_ask(&q).optimum.den == 0);
    host_case_free(&c);
  }
}
END_TEST

START_TEST(a_zeroed_earlier_result_proves_nothing) {
  host_case c = {sketch_tree(4, 3), .host = sketch_tree(9, 1)};
  lowdist_problem problem = case_problem(&c, (lowdist_host_kind)_i);
  lowdist_settings settings = {.earlier = &(lowdist_result){0}};
  lowdist_result result;
  ck_assert_int_eq(lowdist_solve(&problem, &settings, &result), LOWDIST_OK);
  ck_assert_int_eq(result.outcome, LOWDIST_OPTIMAL);
  lowdist_result_free(&result);
  host_case_free(&c);
}
END_TEST

Suite *test_suite(void) {
  Suite *suite = suite_create("soundness");
  TCase *tests = suite_add_case(suite, "slice");
  tcase_add_loop_test(tests, the_oracles_agree_with_brute_force, 0, LOWDIST_GRAPH + 1);
  tcase_add_loop_test(tests, engines_agree_with_the_oracle, 0, LOWDIST_DENDROGRAM + 1);
  tcase_add_loop_test(tests, disguises_give_no_contradiction, 0, LOWDIST_DENDROGRAM + 1);
  tcase_add_loop_test(tests, a_zeroed_earlier_result_proves_nothing, 0, LOWDIST_GRAPH + 1);
  return suite;
}
