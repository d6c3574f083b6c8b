/* Measuring and packing on the line and the cycle, distances, and exact fractions. */
#include "core/base/distance_oracle.h"
#include "tests/unit/support/line_cases.h"
#include "tests/unit/support/line_oracle.h"
#include "tests/unit/support/suite.h"

#include <stdlib.h>

static void shuffle(uint32_t *order, uint32_t n, rng *random) {
  for (uint32_t i = 0; i < n; i++) {
    uint32_t j = rng_below(random, i + 1);
    order[i] = order[j];
    order[j] = i;
  }
}

/* A packed order is tight, so moving one vertex is often a contraction, and must be seen as one. */
START_TEST(measuring_agrees_with_all_pairs) {
  rng random = rng_seeded(1, (uint64_t)_i);
  unsigned contracted = 0;
  for (unsigned i = 0; i < 3000; i++) {
    uint32_t n = 2 + rng_below(&random, 12);
    sketch s =
        sketch_random(&random, n, n, rng_below(&random, n), (length_range){i % 4 != 0, 1 + i % 5});
    s.count -= i % 7 == 0;
    lowdist_problem problem = line_problem(&s, _i);
    uint32_t order[LINE_ORACLE_MAX] = {0};
    int64_t places[LINE_ORACLE_MAX];
    lowdist_embedding embedding = {.places = places};
    shuffle(order, n, &random);
    ck_assert_int_eq(lowdist_pack(&problem, NULL, order, &embedding), LOWDIST_OK);
    ck_assert(line_oracle_measure(&problem, &embedding).den != 0);
    uint32_t moved = rng_below(&random, n);
    places[moved] -= places[moved] > 0 && i % 2 == 0;
    lowdist_measurement measured;
    ck_assert_int_eq(lowdist_measure(&problem, NULL, &embedding, &measured), LOWDIST_OK);
    lowdist_ratio expected = line_oracle_measure(&problem, &embedding);
    ck_assert((measured.non_contracting && measured.expansion.den != 0) == (expected.den != 0));
    if (expected.den != 0) {
      assert_ratio(measured.expansion, expected);
    }
    contracted += expected.den == 0;
    free(s.edges);
  }
  ck_assert_uint_gt(contracted, 500);
}
END_TEST

/* The table is filled by sweeps or, on a dense graph, by blocks of pivots. */
START_TEST(three_ways_to_a_distance_agree) {
  rng random = rng_seeded(2, (uint64_t)_i);
  sketch s =
      sketch_random(&random, 150, 9, _i % 2 == 0 ? 60 : 900, (length_range){1, _i < 2 ? 1 : 50});
  lowdist_problem problem = line_problem(&s, LOWDIST_LINE);
  budget budget;
  budget_init(&budget, NULL);
  meter meter = meter_on(&budget);
  arena memory = arena_on(&budget);
  graph g;
  uint32_t point_of[150];
  int64_t swept[150];
  distance_table table;
  distance_oracle oracle;
  ck_assert(graph_of_points(&g, &memory, &problem.graph, point_of) &&
            distance_oracle_init(&oracle, &memory, &g, NULL, &meter));
  ck_assert(graph_is_dense(&g) == (_i % 2 != 0));
  distance_table_init(&table, &memory, &oracle);
  distance_table_fill(&table, &oracle);
  unsigned wrong = 0;
  for (uint32_t u = 0; u < g.n; u++) {
    distances_from(&oracle, u, swept);
    for (uint32_t v = 0; v < g.n; v++) {
      wrong += table.cells[u * table.stride + v] != swept[v];
      wrong += u != v && distance_within(&oracle, u, v, swept[v] - 1) < swept[v];
      wrong += distance_within(&oracle, u, v, swept[v] + u % 2) != swept[v];
    }
  }
  ck_assert_uint_eq(wrong, 0);
  arena_free(&memory);
  free(s.edges);
}
END_TEST

START_TEST(fractions_are_exact_beyond_their_products) {
  lowdist_wide huge = (lowdist_wide)1 << 120;
  ck_assert_int_lt(
      lowdist_ratio_compare((lowdist_ratio){huge + 1, huge}, (lowdist_ratio){huge, huge - 1}), 0);
  ck_assert_int_eq(
      lowdist_ratio_compare((lowdist_ratio){3 * huge, 2 * huge}, (lowdist_ratio){3, 2}), 0);
  ck_assert_int_gt(lowdist_ratio_compare((lowdist_ratio){1, 0}, (lowdist_ratio){huge, 1}), 0);
  lowdist_ratio product;
  ck_assert(!lowdist_ratio_multiply((lowdist_ratio){huge, 3}, (lowdist_ratio){huge, 5}, &product));
  ck_assert(lowdist_ratio_multiply((lowdist_ratio){huge, 7}, (lowdist_ratio){22, huge}, &product));
  char text[LOWDIST_RATIO_TEXT_SIZE];
  lowdist_ratio_text(product, text);
  ck_assert_str_eq(text, "22/7");
}
END_TEST

Suite *test_suite(void) {
  Suite *suite = suite_create("line measure");
  TCase *tests = suite_add_case(suite, "measure");
  tcase_add_loop_test(tests, measuring_agrees_with_all_pairs, LOWDIST_LINE, LOWDIST_CYCLE + 1);
  tcase_add_loop_test(tests, three_ways_to_a_distance_agree, 0, 4);
  tcase_add_test(tests, fractions_are_exact_beyond_their_products);
  return suite;
}
