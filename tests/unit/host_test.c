/* lowdist_solve and lowdist_measure on a host graph: known answers, reasons and limits. */
#include "core/host/host.h"
#include "tests/unit/support/host_cases.h"
#include "tests/unit/support/suite.h"

#define NO_EMBEDDING 0

typedef struct {
  uint32_t vertices, nodes;
  const char *graph, *host;
  int optimum;
} known_case;

#define PATH_12 "0-1 1-2 2-3 3-4 4-5 5-6 6-7 7-8 8-9 9-10 10-11"
#define CATERPILLAR_21                                                                             \
  "0-1 1-2 2-3 3-4 4-5 5-6 6-7 7-8 0-9 0-10 1-11 2-12 3-13 4-14 4-15 5-16 6-17 7-18 8-19 8-20"

/* The first five are cases on which the paper's section 4 fails as printed. */
static const known_case known[] = {
    {3, 3, "0-1 1-2 2-0", "0-1 1-2", 2},
    {1, 6, "", "0-1 1-2 2-3 3-4 4-5", 1},
    {4, 4, "0-1 1-2 2-3", "0-1 1-2 2-3", 1},
    {3, 3, "0-1 1-2", "0-1 1-2", 1},
    {2, 1, "", "", NO_EMBEDDING},
    {12, 21, PATH_12, CATERPILLAR_21, NO_EMBEDDING},
    {3, 3, "0-1 1-2", "0-1:2 1-2:2", 2},
    {3, 1, "0-1:0 1-2:0 0-2:5", "", 1},
    {2, 2, "", "0-1:0", 1},
    {2, 2, "0-1", "0-1:0", NO_EMBEDDING},
};

static host_case case_of(const known_case *k) {
  return (host_case){sketch_of(k->vertices, k->graph), .host = sketch_of(k->nodes, k->host)};
}

static void assert_ratio(lowdist_ratio r, int64_t num, int64_t den) {
  ck_assert_int_eq((int64_t)r.num, num);
  ck_assert_int_eq((int64_t)r.den, den);
}

static lowdist_result solve_and_free(host_case c, const lowdist_settings *settings) {
  lowdist_result r = host_case_solve(&c, HOST_ALL_ENGINES, settings);
  host_case_free(&c);
  return r;
}

START_TEST(known_optima) {
  host_case c = case_of(&known[_i]);
  for (unsigned engine = HOST_SEARCH; engine <= HOST_TREE_DP; engine++) {
    lowdist_result r = host_case_solve(&c, engine, NULL);
    bool exists = known[_i].optimum != NO_EMBEDDING;
    ck_assert_int_eq(r.outcome, exists ? LOWDIST_OPTIMAL : LOWDIST_INFEASIBLE);
    assert_ratio(r.lower_bound, exists ? known[_i].optimum : 1, exists);
    lowdist_result_free(&r);
  }
  host_case_free(&c);
}
END_TEST

/* The path runs along the leaves, and only its two ends are too close. */
START_TEST(measuring_finds_a_far_contracted_pair) {
  host_case c = {sketch_of(12, PATH_12), .host = sketch_of(21, CATERPILLAR_21)};
  lowdist_problem problem = host_case_problem(&c);
  int64_t places[] = {9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20};
  lowdist_measurement m;
  ck_assert_int_eq(lowdist_measure(&problem, NULL, &(lowdist_embedding){.places = places}, &m),
                   LOWDIST_OK);
  ck_assert(!m.non_contracting);
  assert_ratio(m.expansion, 3, 1);
  assert_ratio(m.contraction, 11, 10);
  ck_assert(m.most_contracted_pair[0] == 0 && m.most_contracted_pair[1] == 11);
  places[3] = 21;
  ck_assert_int_eq(lowdist_measure(&problem, NULL, &(lowdist_embedding){.places = places}, &m),
                   LOWDIST_INVALID);
  host_case_free(&c);
}
END_TEST

START_TEST(too_few_nodes_are_counted) {
  lowdist_result r = solve_and_free((host_case){sketch_ring(15), .host = sketch_grid(3, 4)}, NULL);
  ck_assert_int_eq(r.obstruction.reason, LOWDIST_REASON_TOO_FEW_NODES);
  ck_assert(r.obstruction.needed == 15 && r.obstruction.available == 12);
  lowdist_result_free(&r);
}
END_TEST

START_TEST(a_short_host_names_the_scale_that_helps) {
  host_case c = {sketch_of(3, "0-1:4 0-2:7"), sketch_grid(3, 3), .scale = {2, 1}};
  lowdist_result r = host_case_solve(&c, HOST_ALL_ENGINES, NULL);
  ck_assert_int_eq(r.obstruction.reason, LOWDIST_REASON_HOST_TOO_SHORT);
  ck_assert(r.obstruction.vertex_count == 2 && r.obstruction.vertices[0] == 1 &&
            r.obstruction.vertices[1] == 2);
  assert_ratio(r.obstruction.helpful_scale, 11, 4);
  c.scale = (lowdist_ratio){4, 1};
  lowdist_result_free(&r);
  r = solve_and_free(c, NULL);
  ck_assert_int_eq(r.outcome, LOWDIST_OPTIMAL);
  lowdist_result_free(&r);
}
END_TEST

START_TEST(bad_hosts_are_refused) {
  host_case c = {sketch_of(2, "0-1:1000000"), .host = sketch_of(4, "0-1 2-3")};
  lowdist_problem problem = host_case_problem(&c);
  lowdist_result r;
  ck_assert_int_eq(lowdist_solve(&problem, NULL, &r), LOWDIST_HOST_DISCONNECTED);
  c.host.edges[1].u = 1;
  c.host.edges[1].v = 2;
  problem.host.vertex_count = 3;
  problem.host_scale = (lowdist_ratio){(lowdist_wide)1 << 120, 1};
  ck_assert_int_eq(lowdist_solve(&problem, NULL, &r), LOWDIST_TOO_LARGE);
  host_case_free(&c);
}
END_TEST

/* The distances of a random tree's leaves, in a unit seven thirds of the tree's. */
START_TEST(a_free_scale_recovers_the_units) {
  enum { NODES = 60 };
  rng random = rng_seeded(1, 2);
  host_case c = {.host.n = NODES, .free_scale = true};
  int64_t apart[NODES][NODES] = {{0}};
  bool inner[NODES] = {false};
  for (uint32_t t = 1; t < NODES; t++) {
    uint32_t parent = rng_below(&random, t);
    int64_t length = 1 + rng_below(&random, 100000);
    inner[parent] = true;
    sketch_join(&c.host, t, parent, 3 * length);
    for (uint32_t s = 0; s < t; s++) {
      apart[s][t] = apart[t][s] = apart[s][parent] + 7 * length;
    }
  }
  for (uint32_t t = 0; t < NODES; c.graph.n += !inner[t++]) {
    for (uint32_t s = 0, v = 0; !inner[t] && s < t; v += !inner[s++]) {
      if (!inner[s]) {
        sketch_join(&c.graph, v, c.graph.n, apart[s][t]);
      }
    }
  }
  lowdist_result r = solve_and_free(c, NULL);
  assert_ratio(r.distortion, 1, 1);
  assert_ratio(r.embedding.scale, 7, 3);
  lowdist_result_free(&r);
}
END_TEST

/* No engine settles this in a test's time. */
static host_case hard_case(void) {
  rng random = rng_seeded(3, 4);
  return (host_case){sketch_random(&random, 90, UINT32_MAX, 30, UNIT_LENGTHS),
                     .host = sketch_random(&random, 700, 12, 0, UNIT_LENGTHS)};
}

START_TEST(a_work_limit_repeats_exactly) {
  lowdist_settings settings = {.work_limit = 60000, .seed = 9};
  lowdist_result first = solve_and_free(hard_case(), &settings);
  lowdist_result second = solve_and_free(hard_case(), &settings);
  ck_assert(first.outcome == LOWDIST_FEASIBLE && first.stopped_by == LOWDIST_STOP_WORK_LIMIT);
  ck_assert(first.work == second.work && first.work < 70000);
  ck_assert_int_eq(lowdist_ratio_compare(first.lower_bound, second.lower_bound), 0);
  ck_assert_mem_eq(first.embedding.places, second.embedding.places, 90 * sizeof(int64_t));
  lowdist_result_free(&second);

  second = solve_and_free(hard_case(), &(lowdist_settings){.work_limit = 500, .earlier = &first});
  ck_assert_int_le(lowdist_ratio_compare(second.distortion, first.distortion), 0);
  ck_assert_int_ge(lowdist_ratio_compare(second.lower_bound, first.lower_bound), 0);
  lowdist_result_free(&first);
  lowdist_result_free(&second);
}
END_TEST

static bool cancel_after_polls(void *context) {
  int *left = context;
  return --*left < 0;
}

START_TEST(a_cancel_at_any_poll_keeps_valid_bounds) {
  for (int polls = 0; polls < 200; polls += 1 + polls / 4) {
    int left = polls;
    host_case c = hard_case();
    c.free_scale = polls % 2 == 1;
    lowdist_result r =
        solve_and_free(c, &(lowdist_settings){.context = &left, .cancelled = cancel_after_polls});
    ck_assert_int_eq(r.stopped_by, LOWDIST_STOP_CANCEL);
    ck_assert(r.outcome == LOWDIST_UNKNOWN || r.outcome == LOWDIST_FEASIBLE);
    lowdist_result_free(&r);
  }
}
END_TEST

START_TEST(a_time_limit_ends_the_search) {
  lowdist_result r = solve_and_free(hard_case(), &(lowdist_settings){.time_limit = 0.05});
  ck_assert_int_eq(r.stopped_by, LOWDIST_STOP_TIME_LIMIT);
  lowdist_result_free(&r);
}
END_TEST

/* Whichever allocation is refused, no engine may mistake that for a refutation. */
START_TEST(a_lack_of_memory_proves_nothing) {
  rng random = rng_seeded(6, 7);
  host_case c = host_case_planted(&random, 60, 5, 2);
  c.max_distortion = (lowdist_ratio){2, 1};
  lowdist_problem problem = host_case_problem(&c);
  unsigned refused = 0;
  unsigned stopped = 0;
  unsigned solved = 0;
  for (size_t bytes = 1000; bytes < 1000000; bytes += bytes / 32) {
    lowdist_result r;
    lowdist_status status = lowdist_solve(&problem, &(lowdist_settings){.memory_limit = bytes}, &r);
    ck_assert(status == LOWDIST_NO_MEMORY ||
              (status == LOWDIST_OK && r.outcome != LOWDIST_INFEASIBLE));
    refused += status == LOWDIST_NO_MEMORY;
    stopped += r.stopped_by == LOWDIST_STOP_MEMORY_LIMIT;
    solved += r.outcome == LOWDIST_OPTIMAL || r.outcome == LOWDIST_FEASIBLE;
    lowdist_result_free(&r);
  }
  ck_assert(refused > 0 && stopped > 0 && solved > 0);
  host_case_free(&c);
}
END_TEST

Suite *test_suite(void) {
  Suite *suite = suite_create("host");
  TCase *tests = suite_add_case(suite, "answers");
  tcase_add_loop_test(tests, known_optima, 0, sizeof known / sizeof *known);
  tcase_add_test(tests, measuring_finds_a_far_contracted_pair);
  tcase_add_test(tests, too_few_nodes_are_counted);
  tcase_add_test(tests, a_short_host_names_the_scale_that_helps);
  tcase_add_test(tests, bad_hosts_are_refused);
  tcase_add_test(tests, a_free_scale_recovers_the_units);
  tests = suite_add_case(suite, "limits");
  tcase_add_test(tests, a_work_limit_repeats_exactly);
  tcase_add_test(tests, a_cancel_at_any_poll_keeps_valid_bounds);
  tcase_add_test(tests, a_time_limit_ends_the_search);
  tcase_add_test(tests, a_lack_of_memory_proves_nothing);
  return suite;
}
