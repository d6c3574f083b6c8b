/* Proofs for the line and the cycle on inputs beyond the soak's sizes, and under limits. */
#include "tests/unit/support/line_cases.h"
#include "tests/unit/support/proofs.h"
#include "tests/unit/support/suite.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define LEARNING (ENGINE_LEARN_UP | ENGINE_TABLE)
#define MARCHING (ENGINE_MARCH_UP | ENGINE_STARTS)

static bool has_step(const lowdist_result *r, const char *rule) {
  char start[32];
  snprintf(start, sizeof start, "\n%s ", rule);
  return memmem(r->proof.text, r->proof.size, start, strlen(start)) != NULL;
}

static lowdist_result prove(const lowdist_problem *problem, unsigned engines,
                            lowdist_settings settings) {
  settings.proof = true;
  lowdist_result r = line_case_solve(problem, (solver_tuning){.engines_off = ~engines}, &settings);
  assert_proof_holds(problem, &r);
  return r;
}

static sketch ring(void) { return sketch_ring(1500); }
static sketch thick_ring(void) { return sketch_band(600, 2, true); }
static sketch square(void) { return sketch_grid(15, 15); }

static sketch lasso(void) {
  sketch s = sketch_ring(100);
  for (; s.n < 250; s.n++) {
    sketch_join(&s, s.n - 1, s.n, 1);
  }
  return s;
}

/* A long ring with a knot in it. */
static sketch necklace(void) {
  sketch s = sketch_ring(300);
  for (uint32_t v = 100; v < 106; v++) {
    sketch_join(&s, v, v + 3, 2);
    sketch_join(&s, v, s.n++, 1 + v % 3);
  }
  return s;
}

static sketch strip(void) { return sketch_grid(3, 100); }

static sketch tree(void) {
  rng random = rng_seeded(1, 0);
  return sketch_random(&random, 500, 500, 0, (length_range){1, 4});
}

static sketch tree_with_loops(void) {
  rng random = rng_seeded(2, 0);
  return sketch_random(&random, 300, 40, 12, (length_range){1, 9});
}

static const struct {
  sketch (*draw)(void);
  lowdist_host_kind host;
  unsigned engines;
  const char *rule;
} families[] = {
    {ring, LOWDIST_LINE, ENGINE_FOLD, "sides"},
    {lasso, LOWDIST_CYCLE, ENGINE_FOLD, "sides"},
    {lasso, LOWDIST_CYCLE, ENGINE_SIDES | ENGINE_TABLE, "sides"},
    {square, LOWDIST_LINE, ENGINE_TRIPOD, "sides"},
    {tree, LOWDIST_CYCLE, ENGINE_TRIPOD, "sides"},
    {tree, LOWDIST_LINE, ENGINE_DENSITY, "ball"},
    {tree_with_loops, LOWDIST_CYCLE, ENGINE_DENSITY, "ball"},
    {thick_ring, LOWDIST_CYCLE, ENGINE_DENSITY, "ball"},
    {tree, LOWDIST_CYCLE, ENGINE_PEEL | ENGINE_TABLE, "peel"},
    {tree_with_loops, LOWDIST_LINE, ENGINE_PEEL | ENGINE_TABLE, "peel"},
    {necklace, LOWDIST_LINE, LEARNING, "lemma"},
    {square, LOWDIST_LINE, LEARNING, "lemma"},
    {necklace, LOWDIST_CYCLE, ENGINE_SCOUT, "sample"},
    {necklace, LOWDIST_CYCLE, MARCHING, "next"},
    {thick_ring, LOWDIST_CYCLE, MARCHING, "next"},
    {strip, LOWDIST_LINE, MARCHING, "next"},
};

START_TEST(each_kind_of_bound_is_proved_by_its_rule) {
  sketch s = families[_i].draw();
  lowdist_problem problem = line_problem(&s, families[_i].host);
  lowdist_settings settings = {.work_limit = 100000, .polish = LOWDIST_POLISH_NONE};
  lowdist_result r = prove(&problem, families[_i].engines, settings);
  ck_assert_int_eq(r.proof.state, LOWDIST_PROOF_COMPLETE);
  ck_assert(has_step(&r, families[_i].rule));
  lowdist_result_free(&r);
  free(s.edges);
}
END_TEST

START_TEST(a_long_thin_graph_has_a_short_proof) {
  sketch s = sketch_grid(4, 3000);
  lowdist_problem problem = line_problem(&s, LOWDIST_LINE);
  lowdist_result r = prove(&problem, ~0U, (lowdist_settings){.polish = LOWDIST_POLISH_NONE});
  assert_ratio(r.proof.lower_bound, (lowdist_ratio){7, 1});
  ck_assert_uint_lt(r.proof.size, 5000);
  lowdist_result_free(&r);
  free(s.edges);
}
END_TEST

START_TEST(an_earlier_bound_is_found_again) {
  sketch s = _i == LOWDIST_LINE ? square() : lasso();
  lowdist_problem problem = line_problem(&s, (lowdist_host_kind)_i);
  lowdist_settings settings = {.work_limit = 100000, .polish = LOWDIST_POLISH_NONE};
  lowdist_result earlier = line_case_solve(&problem, (solver_tuning){0}, &settings);
  ck_assert(earlier.proof.text == NULL && earlier.proof.state == LOWDIST_PROOF_NOT_ASKED);
  settings.earlier = &earlier;
  lowdist_result r = prove(&problem, ENGINE_STARTS, settings);
  assert_ratio(r.proof.lower_bound, earlier.lower_bound);
  lowdist_result_free(&r);
  lowdist_result_free(&earlier);
  free(s.edges);
}
END_TEST

START_TEST(a_false_earlier_bound_gets_no_proof) {
  sketch s = sketch_ring(8);
  lowdist_problem problem = line_problem(&s, LOWDIST_CYCLE);
  problem.max_distortion = (lowdist_ratio){3, 2};
  uint32_t vertices[] = {0, 0, 1, 2};
  lowdist_result earlier = {.lower_bound = {2, 1},
                            .obstruction = {LOWDIST_REASON_SEARCH, 4, vertices}};
  lowdist_result r;
  lowdist_settings settings = {.work_limit = 10000, .earlier = &earlier, .proof = true};
  ck_assert_int_eq(lowdist_solve(&problem, &settings, &r), LOWDIST_OK);
  ck_assert(r.proof.text == NULL && r.proof.state != LOWDIST_PROOF_COMPLETE);
  lowdist_result_free(&r);
  free(s.edges);
}
END_TEST

static sketch scattered_points(void) {
  rng random = rng_seeded(3, 0);
  return sketch_points(&random, 30, 1000);
}

START_TEST(a_limit_on_size_gives_a_weaker_proof_or_none) {
  sketch s = scattered_points();
  lowdist_problem problem = line_problem(&s, LOWDIST_LINE);
  lowdist_settings settings = {.polish = LOWDIST_POLISH_NONE};
  lowdist_result whole = prove(&problem, ~0U, settings);
  settings.proof_limit = whole.proof.size / 4;
  lowdist_result weaker = prove(&problem, ~0U, settings);
  ck_assert(weaker.proof.text != NULL && weaker.proof.size <= settings.proof_limit);
  ck_assert_int_eq(weaker.proof.state, LOWDIST_PROOF_TOO_LARGE);
  settings.proof_limit = 40;
  lowdist_result none = prove(&problem, ~0U, settings);
  ck_assert(none.proof.text == NULL && none.proof.state == LOWDIST_PROOF_TOO_LARGE);
  assert_ratio(none.lower_bound, whole.lower_bound);
  lowdist_result_free(&whole);
  lowdist_result_free(&weaker);
  lowdist_result_free(&none);
  free(s.edges);
}
END_TEST

START_TEST(under_a_limit_on_work_the_proof_repeats) {
  sketch s = scattered_points();
  lowdist_problem problem = line_problem(&s, LOWDIST_LINE);
  lowdist_settings settings = {.work_limit = 10000};
  lowdist_result first = prove(&problem, ~0U, settings), second = prove(&problem, ~0U, settings);
  ck_assert(first.outcome == LOWDIST_FEASIBLE && first.proof.state == LOWDIST_PROOF_COMPLETE);
  ck_assert_uint_eq(first.proof.size, second.proof.size);
  ck_assert_mem_eq(first.proof.text, second.proof.text, first.proof.size);
  lowdist_result_free(&first);
  lowdist_result_free(&second);
  free(s.edges);
}
END_TEST

START_TEST(the_limit_on_work_holds_for_the_proof_too) {
  sketch s = scattered_points();
  lowdist_problem problem = line_problem(&s, LOWDIST_LINE);
  lowdist_settings settings = {.polish = LOWDIST_POLISH_NONE};
  lowdist_result solved = line_case_solve(&problem, (solver_tuning){0}, &settings);
  settings.earlier = &solved;
  lowdist_result whole = prove(&problem, ~0U, settings);
  settings.work_limit = whole.work / 2;
  lowdist_result cut = prove(&problem, ~0U, settings);
  ck_assert(whole.proof.state == LOWDIST_PROOF_COMPLETE &&
            cut.proof.state == LOWDIST_PROOF_UNFINISHED);
  ck_assert_uint_lt(cut.work, whole.work * 3 / 4);
  lowdist_result_free(&solved);
  lowdist_result_free(&whole);
  lowdist_result_free(&cut);
  free(s.edges);
}
END_TEST

static const char *odd_name(void *context, uint32_t vertex, size_t *size) {
  static const char *const names[] = {"", "a b\n", "100%41", "\xc3\xa9"};
  (void)context;
  *size = strlen(names[vertex]);
  return names[vertex];
}

static bool find_odd_name(void *context, const char *name, size_t size, uint32_t *vertex) {
  for (*vertex = 0; *vertex < 4; ++*vertex) {
    size_t own = 0;
    const char *candidate = odd_name(context, *vertex, &own);
    if (own == size && memcmp(candidate, name, size) == 0) {
      return true;
    }
  }
  return false;
}

static size_t read_file(void *file, char *bytes, size_t room) {
  return fread(bytes, 1, room, file);
}

START_TEST(any_name_comes_through) {
  sketch s = sketch_ring(4);
  lowdist_problem problem = line_problem(&s, LOWDIST_LINE);
  lowdist_settings settings = {.proof = true, .vertex_name = odd_name};
  lowdist_result r = line_case_solve(&problem, (solver_tuning){0}, &settings);
  lowdist_proof_source source = {fmemopen(r.proof.text, r.proof.size, "r"), read_file,
                                 find_odd_name};
  lowdist_verdict verdict;
  ck_assert_int_eq(lowdist_check(&problem.graph, &source, NULL, &verdict), LOWDIST_OK);
  ck_assert_msg(verdict.holds, "%s", verdict.message);
  assert_ratio(verdict.lower_bound, (lowdist_ratio){3, 1});
  fclose(source.context);
  lowdist_result_free(&r);
  free(s.edges);
}
END_TEST

Suite *test_suite(void) {
  Suite *suite = suite_create("line proof");
  TCase *tests = suite_add_case(suite, "writing");
  tcase_add_loop_test(tests, each_kind_of_bound_is_proved_by_its_rule, 0, COUNT(families));
  tcase_add_test(tests, a_long_thin_graph_has_a_short_proof);
  tcase_add_loop_test(tests, an_earlier_bound_is_found_again, LOWDIST_LINE, LOWDIST_CYCLE + 1);
  tcase_add_test(tests, a_false_earlier_bound_gets_no_proof);
  tcase_add_test(tests, a_limit_on_size_gives_a_weaker_proof_or_none);
  tcase_add_test(tests, under_a_limit_on_work_the_proof_repeats);
  tcase_add_test(tests, the_limit_on_work_holds_for_the_proof_too);
  tcase_add_test(tests, any_name_comes_through);
  return suite;
}
