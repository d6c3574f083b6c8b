/* lowdist_solve on the line and the cycle: known values, sizes and limits. */
#include "tests/unit/support/line_cases.h"
#include "tests/unit/support/line_oracle.h"
#include "tests/unit/support/suite.h"

#include <stdlib.h>

static lowdist_result solve(const sketch *s, lowdist_host_kind host, lowdist_settings settings) {
  lowdist_problem problem = line_problem(s, host);
  lowdist_result result;
  ck_assert_int_eq(lowdist_solve(&problem, &settings, &result), LOWDIST_OK);
  ck_assert_ptr_nonnull(result.embedding.places);
  return result;
}

/* Frees the graph, and returns the size of the obstruction. */
static uint32_t assert_optimum(sketch s, lowdist_host_kind host, int64_t expected) {
  rng random = rng_seeded(s.n, s.count);
  sketch_shuffle(&s, &random);
  lowdist_result result = solve(&s, host, (lowdist_settings){.work_limit = 5000000});
  ck_assert(result.outcome == LOWDIST_OPTIMAL && result.stopped_by == LOWDIST_STOP_PROOF);
  assert_ratio(result.distortion, (lowdist_ratio){expected, 1});
  uint32_t size = result.obstruction.vertex_count;
  lowdist_result_free(&result);
  free(s.edges);
  return size;
}

/* An outer ring, spokes, and an inner ring that takes two steps at a time. */
static sketch generalised_petersen(uint32_t k) {
  sketch s = {.n = 2 * k};
  for (uint32_t v = 0; v < k; v++) {
    sketch_join(&s, v, (v + 1) % k, 1);
    sketch_join(&s, v, k + v, 1);
    sketch_join(&s, k + v, k + (v + 2) % k, 1);
  }
  return s;
}

/* Too hard to be proved within the limits of these tests. */
static sketch hard_graph(uint32_t n) {
  rng random = rng_seeded(7, n);
  return sketch_random(&random, n, n, n / 2, UNIT_LENGTHS);
}

START_TEST(known_values) {
  assert_optimum((sketch){.n = 1}, LOWDIST_LINE, 1);
  assert_optimum(sketch_tree(50, 1), LOWDIST_LINE, 1);
  assert_optimum(sketch_band(12, 12, false), LOWDIST_LINE, 11);
  assert_optimum(sketch_band(150, 150, false), LOWDIST_LINE, 149);
  assert_optimum(sketch_ring(30), LOWDIST_LINE, 29);
  assert_optimum(sketch_ring(200), LOWDIST_LINE, 199);
  assert_optimum(sketch_tree(4, 3), LOWDIST_LINE, 3);
  assert_optimum(generalised_petersen(5), LOWDIST_LINE, 8);
  assert_optimum(generalised_petersen(10), LOWDIST_LINE, 10);
  assert_optimum(sketch_grid(5, 5), LOWDIST_LINE, 9);
  assert_optimum(sketch_grid(4, 20), LOWDIST_LINE, 7);
  assert_optimum(sketch_tree(31, 2), LOWDIST_LINE, 9);
}
END_TEST

START_TEST(known_values_on_the_cycle) {
  assert_optimum((sketch){.n = 1}, LOWDIST_CYCLE, 1);
  assert_optimum(sketch_ring(500), LOWDIST_CYCLE, 1);
  assert_optimum(sketch_band(5000, 2, true), LOWDIST_CYCLE, 2);
  assert_optimum(sketch_band(9, 9, false), LOWDIST_CYCLE, 4);
  assert_optimum(sketch_tree(31, 2), LOWDIST_CYCLE, 9);
  assert_optimum(sketch_grid(4, 300), LOWDIST_CYCLE, 7);
}
END_TEST

static sketch path_with_clique(uint32_t n, uint32_t clique) {
  rng random = rng_seeded(n, 0);
  sketch s = sketch_tree(n, 1);
  for (uint32_t v = 0; v + 4 < n; v += 1 + rng_below(&random, 4)) {
    sketch_join(&s, v, v + 2 + rng_below(&random, 3), 1);
  }
  for (uint32_t i = 0; i < clique * clique; i++) {
    sketch_join(&s, n / 2 + i / clique, n / 2 + i % clique, 1);
  }
  return s;
}

START_TEST(long_thin_graphs_get_a_proof_and_a_small_obstruction) {
  ck_assert_uint_le(assert_optimum(sketch_grid(4, 3000), LOWDIST_LINE, 7), 30);
  ck_assert_uint_le(assert_optimum(path_with_clique(12000, 5), LOWDIST_LINE, 4), 8);
  ck_assert_uint_eq(assert_optimum(path_with_clique(12000, 9), LOWDIST_LINE, 8), 9);
}
END_TEST

START_TEST(work_grows_linearly_on_thin_graphs_with_lengths) {
  uint64_t work[2];
  for (unsigned i = 0; i < 2; i++) {
    rng random = rng_seeded(3, 0);
    sketch s = sketch_grid(2, i == 0 ? 4000 : 16000);
    for (size_t e = 0; e < s.count; e++) {
      s.edges[e].length = 1 + rng_below(&random, 3);
    }
    lowdist_result result = solve(&s, LOWDIST_LINE, (lowdist_settings){.work_limit = 5000000});
    ck_assert_int_eq(result.outcome, LOWDIST_OPTIMAL);
    work[i] = result.work;
    lowdist_result_free(&result);
    free(s.edges);
  }
  ck_assert_uint_lt(work[1], 8 * work[0]);
}
END_TEST

START_TEST(many_components_share_one_bound) {
  sketch s = {.n = 3000};
  for (uint32_t v = 0; v + 6 < s.n; v += 6) {
    for (uint32_t i = 0; i < (v == 600 ? 6 : 3 + v / 6 % 3); i++) {
      sketch_join(&s, v + i, v + (i + 1) % (v == 600 ? 6 : 3 + v / 6 % 3), 1 + v % 5);
    }
  }
  ck_assert_uint_le(assert_optimum(s, LOWDIST_LINE, 5), 6);
}
END_TEST

START_TEST(a_work_limit_repeats_exactly) {
  rng random = rng_seeded(5, 0);
  uint32_t hard_size = _i == 0 ? 60 : 700;
  sketch s = _i < 2 ? hard_graph(hard_size) : sketch_points(&random, 150, 1000);
  lowdist_result runs[2];
  for (int i = 0; i < 2; i++) {
    runs[i] =
        solve(&s, _i == 1, (lowdist_settings){.work_limit = 30000, .time_limit = 500 + 99 * i});
    ck_assert_int_eq(runs[i].stopped_by, LOWDIST_STOP_WORK_LIMIT);
  }
  ck_assert_mem_eq(runs[0].embedding.places, runs[1].embedding.places, s.n * sizeof(int64_t));
  assert_ratio(runs[0].lower_bound, runs[1].lower_bound);
  ck_assert_uint_eq(runs[0].work, runs[1].work);
  lowdist_result_free(&runs[0]);
  lowdist_result_free(&runs[1]);
  free(s.edges);
}
END_TEST

static bool count_down(void *context) { return --*(int *)context < 0; }

START_TEST(a_cancel_at_any_poll_leaves_an_embedding) {
  sketch s = hard_graph(_i == 0 ? 80 : 7000);
  for (int polls = 0; polls < 60; polls += 1 + polls / 3) {
    int left = polls;
    lowdist_result result =
        solve(&s, polls % 2, (lowdist_settings){.cancelled = count_down, .context = &left});
    ck_assert(result.stopped_by == LOWDIST_STOP_CANCEL && result.outcome == LOWDIST_FEASIBLE);
    ck_assert(result.has_worst_pair);
    lowdist_result_free(&result);
  }
  free(s.edges);
}
END_TEST

START_TEST(a_time_limit_ends_the_search) {
  sketch s = hard_graph(300);
  lowdist_result result = solve(&s, LOWDIST_LINE, (lowdist_settings){.time_limit = 0.01});
  ck_assert_int_eq(result.stopped_by, LOWDIST_STOP_TIME_LIMIT);
  lowdist_result_free(&result);
  free(s.edges);
}
END_TEST

/* Each limit makes another allocation fail. */
START_TEST(lack_of_memory_never_makes_a_false_claim) {
  rng random = rng_seeded(11, 0);
  sketch s = sketch_random(&random, 9, 9, 6, (length_range){1, 5});
  lowdist_problem problem = line_problem(&s, _i);
  lowdist_ratio optimum = line_oracle_optimum(&problem, NULL, 0);
  unsigned seen[3] = {0};
  for (size_t bytes = 500; bytes < 1000000; bytes += 20 + bytes / 50) {
    lowdist_result result;
    lowdist_settings settings = {.memory_limit = bytes, .work_limit = 1000};
    lowdist_status status = lowdist_solve(&problem, &settings, &result);
    ck_assert(status == LOWDIST_OK || status == LOWDIST_NO_MEMORY);
    if (status == LOWDIST_OK) {
      assert_sound(&problem, &result, optimum);
      seen[result.stopped_by == LOWDIST_STOP_MEMORY_LIMIT ? 1 : 2]++;
    } else {
      seen[0]++;
    }
    lowdist_result_free(&result);
  }
  ck_assert(seen[0] > 0 && seen[1] > 0 && seen[2] > 0);
  free(s.edges);
}
END_TEST

START_TEST(an_earlier_result_is_kept) {
  sketch s = hard_graph(60);
  lowdist_result first = solve(&s, LOWDIST_LINE, (lowdist_settings){.work_limit = 20000});
  lowdist_result second =
      solve(&s, LOWDIST_LINE, (lowdist_settings){.work_limit = 1, .earlier = &first});
  assert_ratio(second.distortion, first.distortion);
  assert_ratio(second.lower_bound, first.lower_bound);
  ck_assert_uint_eq(second.obstruction.vertex_count, first.obstruction.vertex_count);
  lowdist_result_free(&first);
  lowdist_result_free(&second);
  free(s.edges);
}
END_TEST

START_TEST(a_fraction_of_many_digits_is_decided_exactly) {
  sketch s = sketch_of(4, "0-1:1000000000 0-2:999999999 0-3:999999998");
  lowdist_problem problem = line_problem(&s, LOWDIST_LINE);
  lowdist_ratio optimum = line_oracle_optimum(&problem, NULL, 0);
  for (int nudge = -1; nudge <= 1; nudge++) {
    lowdist_wide scale = (lowdist_wide)1 << 80;
    problem.max_distortion = (lowdist_ratio){optimum.num * scale + nudge, optimum.den * scale};
    lowdist_result result;
    ck_assert_int_eq(lowdist_solve(&problem, NULL, &result), LOWDIST_OK);
    ck_assert((result.outcome == LOWDIST_INFEASIBLE) == (nudge < 0));
    lowdist_result_free(&result);
  }
  free(s.edges);
}
END_TEST

Suite *test_suite(void) {
  Suite *suite = suite_create("line solve");
  TCase *tests = suite_add_case(suite, "solve");
  tcase_add_test(tests, known_values);
  tcase_add_test(tests, known_values_on_the_cycle);
  tcase_add_test(tests, long_thin_graphs_get_a_proof_and_a_small_obstruction);
  tcase_add_test(tests, work_grows_linearly_on_thin_graphs_with_lengths);
  tcase_add_test(tests, many_components_share_one_bound);
  tcase_add_loop_test(tests, a_work_limit_repeats_exactly, 0, 3);
  tcase_add_loop_test(tests, a_cancel_at_any_poll_leaves_an_embedding, 0, 2);
  tcase_add_test(tests, a_time_limit_ends_the_search);
  tcase_add_loop_test(tests, lack_of_memory_never_makes_a_false_claim, 0, 2);
  tcase_add_test(tests, an_earlier_result_is_kept);
  tcase_add_test(tests, a_fraction_of_many_digits_is_decided_exactly);
  return suite;
}
