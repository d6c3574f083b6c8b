/* The weights by which the peeling bounds a walk, against the shortest walks themselves, and its
 * bounds on larger inputs against the checker of proofs. */
#include "core/line/bounds/weights.h"
#include "tests/unit/support/all_distances.h"
#include "tests/unit/support/line_cases.h"
#include "tests/unit/support/proofs.h"
#include "tests/unit/support/suite.h"

#include <stdlib.h>
#include <string.h>

#define SMALL 9
#define SETS (1U << SMALL)

/* By set and first vertex: the shortest walk through the set. */
typedef int64_t all_walks[SETS][SMALL];

static void fill_walks(all_walks walk, const lowdist_graph *g, const uint32_t *point_of) {
  all_distances distance;
  all_distances_fill(distance, g);
  for (uint32_t v = 0; v < SMALL; v++) {
    ck_assert_uint_eq(point_of[v], v);
  }
  for (unsigned set = 1; set < SETS; set++) {
    for (unsigned v = 0; v < SMALL; v++) {
      unsigned rest = set & ~(1U << v);
      walk[set][v] = rest == 0 ? 0 : APART;
      for (unsigned u = 0; u < SMALL && rest != set; u++) {
        if (rest >> u & 1) {
          walk[set][v] = MIN(walk[set][v], distance[v][u] + walk[rest][u]);
        }
      }
    }
  }
}

/* Returns the best that the weights say of a walk through all, over its true length. */
static double assert_no_walk_is_shorter(const weights *w, all_walks walk) {
  double closest = 0;
  for (unsigned set = 1; set < SETS; set++) {
    for (unsigned v = 0; v < SMALL; v++) {
      int64_t sum = w->first[v];
      for (unsigned u = 0; u < SMALL; u++) {
        sum += u != v && (set >> u & 1) ? w->further[u] : 0;
      }
      if ((set >> v & 1) && sum > w->scale * walk[set][v]) {
        ck_abort_msg("the walk from %u through the set %#x is shorter than its weights", v, set);
      }
      if (set == SETS - 1) {
        closest = MAX(closest, (double)sum / (double)(w->scale * walk[set][v]));
      }
    }
  }
  return closest;
}

/* Returns whether the potentials have raised the bound on a walk through all. */
static bool check_weights(const sketch *s) {
  static all_walks walk;
  lowdist_graph input = {s->n, s->count, s->edges};
  budget budget;
  budget_init(&budget, NULL);
  meter meter = meter_on(&budget);
  arena memory = arena_on(&budget);
  graph g;
  uint32_t point_of[SMALL];
  distance_table table = {0};
  distance_oracle oracle;
  weights w;
  ascent a;
  ck_assert(graph_of_points(&g, &memory, &input, point_of) &&
            distance_oracle_init(&oracle, &memory, &g, &table, &meter) &&
            weights_init(&w, &memory, SMALL));
  distance_table_init(&table, &memory, &oracle);
  distance_table_fill(&table, &oracle);
  fill_walks(walk, &input, point_of);
  weigh_by_nearest(&w, &oracle);
  assert_no_walk_is_shorter(&w, walk);
  ck_assert(ascent_init(&a, &memory, &oracle));
  weigh_by_ascent(&w, &a);
  double plain = assert_no_walk_is_shorter(&w, walk), last = plain;
  while (a.rounds_left > 0) {
    ascent_round(&a, &oracle);
    weigh_by_ascent(&w, &a);
    last = assert_no_walk_is_shorter(&w, walk);
  }
  arena_free(&memory);
  return last > plain;
}

START_TEST(no_walk_is_shorter_than_its_weights) {
  static const length_range ranges[] = {{1, 1}, {1, 9}, {1, 1000}, {1000, 100000000}};
  unsigned cases = 60 * host_test_rounds(), raised = 0;
  for (uint32_t seed = 0; seed < cases; seed++) {
    rng random = rng_seeded(seed, 0);
    sketch s = sketch_random(&random, SMALL, SMALL, seed % 5 * 3, ranges[seed % 4]);
    raised += check_weights(&s);
    free(s.edges);
  }
  ck_assert_uint_gt(raised, cases / 4);
}
END_TEST

static sketch draw_larger(rng *random, int family) {
  static const length_range ranges[] = {{1, 1}, {1, 9}, {1000, 10000000}};
  if (family < COUNT(ranges)) {
    return sketch_random(random, 200, 200, 40, ranges[family]);
  }
  return sketch_points(random, 140, 1000);
}

START_TEST(the_checker_accepts_the_peeled_sets) {
  _Atomic uint64_t firings[FIRED_COUNT] = {0};
  unsigned by_potentials = 0;
  for (uint32_t seed = 0; seed < 4 * host_test_rounds(); seed++) {
    rng random = rng_seeded(seed, (uint64_t)_i);
    sketch s = draw_larger(&random, _i);
    lowdist_problem problem = line_problem(&s, LOWDIST_LINE);
    solver_tuning tuning = {~(unsigned)(ENGINE_PEEL | ENGINE_TABLE), .firings = firings};
    lowdist_settings settings = {.work_limit = 50000, .polish = LOWDIST_POLISH_NONE, .proof = true};
    lowdist_result result = line_case_solve(&problem, tuning, &settings);
    assert_proof_holds(&problem, &result);
    ck_assert_int_eq(result.proof.state, LOWDIST_PROOF_COMPLETE);
    _Static_assert(ASCENT_SCALE == 64, "the step below starts with it");
    by_potentials += memmem(result.proof.text, result.proof.size, "\npeel 64 ", 9) != NULL;
    lowdist_result_free(&result);
    free(s.edges);
  }
  ck_assert_uint_gt(firings[FIRED_POTENTIALS], 0);
  ck_assert_uint_gt(by_potentials, 0);
}
END_TEST

Suite *test_suite(void) {
  Suite *suite = suite_create("line weights");
  TCase *tests = suite_add_case(suite, "weights");
  tcase_add_test(tests, no_walk_is_shorter_than_its_weights);
  tcase_add_loop_test(tests, the_checker_accepts_the_peeled_sets, 0, 4);
  return suite;
}
