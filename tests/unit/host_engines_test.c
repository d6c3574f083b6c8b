/* Beyond brute force: the two exact engines against each other, and inputs with planted answers. */
#include "core/host/engine.h"
#include "core/host/host.h"
#include "tests/unit/support/host_cases.h"
#include "tests/unit/support/suite.h"

/* The tree DP's time grows steeply with the distortion. */
static const lowdist_ratio highest = {4, 1};

static void assert_same_optimum(host_case *c, uint32_t seed) {
  lowdist_result searched = host_case_solve(c, HOST_SEARCH, NULL);
  ck_assert_int_eq(searched.stopped_by, LOWDIST_STOP_PROOF);
  bool low = lowdist_ratio_compare(searched.distortion, highest) <= 0;
  c->max_distortion = low ? (lowdist_ratio){0} : highest;
  lowdist_result r = host_case_solve(c, HOST_TREE_DP, NULL);
  ck_assert_msg(r.outcome == (low ? LOWDIST_OPTIMAL : LOWDIST_INFEASIBLE) &&
                    (!low || lowdist_ratio_compare(r.distortion, searched.distortion) == 0),
                "case %u: %g against %g", seed, lowdist_ratio_value(searched.lower_bound),
                lowdist_ratio_value(r.lower_bound));
  lowdist_result_free(&searched);
  lowdist_result_free(&r);
  host_case_free(c);
}

/* Hosts with long edges to their leaves keep their inner nodes empty, which calls for types. */
START_TEST(exact_engines_agree_on_random_trees) {
  static const length_range graph_lengths[] = {{1, 1}, {1, 2}, {2, 3}};
  static const length_range host_lengths[] = {{1, 1}, {1, 3}, {1, 2}};
  for (uint32_t seed = 0; seed < 60 * host_test_rounds(); seed++) {
    rng random = rng_seeded(seed, (uint64_t)_i);
    uint32_t n = 8 + rng_below(&random, 5);
    uint32_t reach = 1 + rng_below(&random, 5);
    host_case c = {.graph = sketch_random(&random, n, reach, seed % 3, graph_lengths[_i])};
    c.host = sketch_random(&random, 2 * n + seed % 9, 2 + seed % 7, 0, host_lengths[_i]);
    assert_same_optimum(&c, seed);
  }
}
END_TEST

/* One edge is moved, so the planted embedding may just fail. */
START_TEST(exact_engines_agree_on_near_misses) {
  for (uint32_t seed = 0; seed < 60 * host_test_rounds(); seed++) {
    rng random = rng_seeded(seed, 10);
    host_case c = host_case_planted(&random, 20 + seed % 25, 3 + seed % 5, 2 + seed % 2);
    const lowdist_edge *e = &c.graph.edges[rng_below(&random, (uint32_t)c.graph.count)];
    uint32_t middle = e->v;
    for (size_t i = 0, count = c.graph.count; i < count && c.graph.count == count; i++) {
      if (c.graph.edges[i].u == middle) {
        sketch_join(&c.graph, e->u, c.graph.edges[i].v, 1);
      }
    }
    assert_same_optimum(&c, seed);
  }
}
END_TEST

/* The tree DP splits such a node with ghosts. */
START_TEST(exact_engines_agree_on_hubs) {
  for (uint32_t seed = 0; seed < 20 * host_test_rounds(); seed++) {
    rng random = rng_seeded(seed, 11);
    host_case c = {.graph = sketch_random(&random, 4 + seed % 3, 4, seed % 4, (length_range){1, 3}),
                   .host.n = 40 + seed % 70};
    for (uint32_t t = 1; t < c.host.n; t++) {
      uint32_t parent = t + 4 > c.host.n ? rng_below(&random, t) : 0;
      sketch_join(&c.host, t, parent, 1 + rng_below(&random, 3));
    }
    assert_same_optimum(&c, seed);
  }
}
END_TEST

/* Runs the search for so many of its steps, asks `second`, and lets it end. Sets `was_over` if the
 * first question had been answered by then. */
static host_verdict ask_again_after(const host_case *c, lowdist_ratio first, unsigned steps,
                                    lowdist_ratio second, bool *was_over) {
  lowdist_problem problem = host_case_problem(c);
  budget budget;
  budget_init(&budget, NULL);
  meter meter = meter_on(&budget);
  board b;
  host_instance instance;
  ck_assert_int_eq(board_init(&b, &problem, &budget, lowdist_measure), LOWDIST_OK);
  ck_assert_int_eq(host_instance_init(&instance, &b, (solver_tuning){0}, &meter), LOWDIST_OK);
  void *search = host_search.create(&instance, &instance.memory, rng_seeded(0, 0));
  host_search.ask(search, first);
  for (unsigned i = 0; i < steps && !*was_over; i++) {
    *was_over = host_search.run(search, &meter, meter.ticks + 21 + c->graph.n) != HOST_PAUSED;
  }
  host_search.ask(search, second);
  host_verdict verdict = host_search.run(search, &meter, UINT64_MAX);
  host_instance_free(&instance);
  board_free(&b);
  return verdict;
}

/* A ring of five needs 4 on a path. The last pause is between a failure at the root and its report.
 */
START_TEST(the_search_takes_a_new_goal_after_any_step) {
  host_case c = {sketch_ring(5), .host = sketch_tree(7, 1)};
  lowdist_ratio second = {3 + _i, 1};
  unsigned steps = 0;
  for (bool was_over = false; !was_over; steps++) {
    ck_assert_int_eq(ask_again_after(&c, (lowdist_ratio){4, 1}, steps, second, &was_over),
                     second.num > 4 ? HOST_FOUND : HOST_REFUTED);
  }
  ck_assert_uint_gt(steps, 5);
  host_case_free(&c);
}
END_TEST

static uint64_t planted_work(uint32_t nodes, uint32_t reach, int64_t distortion) {
  rng random = rng_seeded(nodes, reach);
  host_case c = host_case_planted(&random, nodes, reach, distortion);
  c.max_distortion = (lowdist_ratio){distortion, 1};
  lowdist_settings settings = {.memory_limit = 4000 * (size_t)nodes + ((size_t)8 << 20)};
  lowdist_result r = host_case_solve(&c, HOST_TREE_DP, &settings);
  ck_assert(r.outcome == LOWDIST_OPTIMAL || r.outcome == LOWDIST_FEASIBLE);
  uint64_t work = r.work;
  lowdist_result_free(&r);
  host_case_free(&c);
  return work;
}

/* The memory allowed leaves no room for a table of all distances. */
START_TEST(tree_dp_takes_linear_work) {
  uint32_t reach = _i == 0 ? 4 : UINT32_MAX;
  ck_assert_uint_le(planted_work(10000, reach, 2 + _i), 20 * planted_work(1000, reach, 2 + _i));
}
END_TEST

static sketch large_host(int which) {
  switch (which) {
  case 0:
    return sketch_tree(8191, 2);
  case 1:
    return sketch_grid(100, 100);
  case 2:
    return sketch_tree(3000, 1);
  case 3:
    return sketch_ring(3000);
  default:
    return sketch_grid(15, 20);
  }
}

START_TEST(large_inputs_get_an_embedding_early) {
  rng random = rng_seeded(5, (uint64_t)_i);
  host_case c = {.graph = sketch_random(&random, 300, UINT32_MAX, 60, UNIT_LENGTHS)};
  const unsigned engines[] = {HOST_GREEDY, HOST_GREEDY, HOST_TRACK, HOST_TRACK, HOST_GREEDY};
  c.free_scale = _i == 4;
  c.host = large_host(_i);
  lowdist_result r = host_case_solve(&c, engines[_i], &(lowdist_settings){.work_limit = 100000});
  ck_assert_ptr_nonnull(r.embedding.places);
  lowdist_result_free(&r);
  host_case_free(&c);
}
END_TEST

START_TEST(bounds_reach_their_known_values) {
  host_case cases[] = {{sketch_ring(300), .host = sketch_tree(1000, 1)},
                       {sketch_tree(102, 101), .host = sketch_tree(1000, 1)},
                       {sketch_tree(41, 40), .host = sketch_grid(30, 30)}};
  const int64_t bounds[] = {100, 51, 4};
  const lowdist_reason reasons[] = {LOWDIST_REASON_CYCLE, LOWDIST_REASON_DENSITY,
                                    LOWDIST_REASON_DENSITY};
  for (size_t i = 0; i < 3; i++) {
    lowdist_result r = host_case_solve(&cases[i], HOST_BOUNDS, NULL);
    ck_assert(r.lower_bound.num == bounds[i] && r.lower_bound.den == 1);
    ck_assert_int_eq(r.obstruction.reason, reasons[i]);
    lowdist_result_free(&r);
    host_case_free(&cases[i]);
  }
}
END_TEST

Suite *test_suite(void) {
  Suite *suite = suite_create("host engines");
  TCase *tests = suite_add_case(suite, "engines");
  tcase_add_loop_test(tests, exact_engines_agree_on_random_trees, 0, 3);
  tcase_add_test(tests, exact_engines_agree_on_near_misses);
  tcase_add_test(tests, exact_engines_agree_on_hubs);
  tcase_add_loop_test(tests, the_search_takes_a_new_goal_after_any_step, 0, 3);
  tcase_add_loop_test(tests, tree_dp_takes_linear_work, 0, 2);
  tcase_add_loop_test(tests, large_inputs_get_an_embedding_early, 0, 5);
  tcase_add_test(tests, bounds_reach_their_known_values);
  return suite;
}
