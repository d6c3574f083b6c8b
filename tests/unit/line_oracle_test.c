/* Every engine and every pruning rule for the line and the cycle, alone, against brute force. */
#include "tests/unit/support/line_cases.h"
#include "tests/unit/support/line_oracle.h"
#include "tests/unit/support/suite.h"

#include <stdlib.h>

#define ALL (~0U)
#define WITH_TABLE(engines) ((engines) | ENGINE_TABLE)
#define MARCHES (ENGINE_MARCH_UP | ENGINE_MARCH_DOWN)

typedef enum { BOUNDS, IMPROVES, PROVES_LINE, PROVES } promise;

typedef struct {
  unsigned engines, rules;
  promise promise;
  bool small_tables;
} setup;

static const setup setups[] = {
    {ALL, ALL, PROVES, false},
    {ALL, ALL, PROVES, true},
    {WITH_TABLE(ENGINE_PROVER), 0, PROVES_LINE, false},
    {WITH_TABLE(ENGINE_PROVER), RULE_MEMORY, PROVES_LINE, false},
    {WITH_TABLE(ENGINE_PROVER), RULE_MEMORY, PROVES_LINE, true},
    {WITH_TABLE(ENGINE_PROVER), RULE_WALK, PROVES_LINE, false},
    {WITH_TABLE(ENGINE_PROVER), RULE_TWINS, PROVES_LINE, false},
    {WITH_TABLE(ENGINE_PROVER), RULE_MIRROR, PROVES_LINE, false},
    {WITH_TABLE(ENGINE_PROVER), RULE_REACH, PROVES_LINE, false},
    {ENGINE_PROVER | ENGINE_SHRINK, ALL, PROVES_LINE, false},
    {WITH_TABLE(ENGINE_LADDER), ALL, PROVES_LINE, false},
    {ENGINE_LEARN_DOWN | ENGINE_TABLE, 0, IMPROVES, false},
    {ENGINE_LEARN_DOWN | ENGINE_TABLE, RULE_TWINS, IMPROVES, true},
    {ENGINE_LEARN_UP | ENGINE_TABLE, RULE_MIRROR, BOUNDS, true},
    {ENGINE_LEARN_UP | ENGINE_TABLE, ALL, BOUNDS, false},
    {ENGINE_MARCH_DOWN, 0, PROVES, false},
    {ENGINE_MARCH_DOWN, RULE_MEMORY, PROVES, false},
    {ENGINE_MARCH_DOWN, RULE_MEMORY, PROVES, true},
    {ENGINE_MARCH_DOWN, RULE_WALK, PROVES, false},
    {ENGINE_MARCH_DOWN, RULE_REACH, PROVES, false},
    {WITH_TABLE(ENGINE_MARCH_DOWN), RULE_WALK, PROVES, false},
    {WITH_TABLE(ENGINE_MARCH_DOWN), RULE_REACH, PROVES, false},
    {MARCHES, ALL, PROVES, false},
    {ENGINE_DENSITY, ALL, BOUNDS, false},
    {WITH_TABLE(ENGINE_PEEL), ALL, BOUNDS, false},
    {WITH_TABLE(ENGINE_SIDES), ALL, BOUNDS, false},
    {ENGINE_TRIPOD, ALL, BOUNDS, false},
    {ENGINE_FOLD, ALL, BOUNDS, false},
    {ENGINE_FOLD, ALL, BOUNDS, true},
    {ENGINE_SCOUT, ALL, BOUNDS, false},
    {ENGINE_STARTS, ALL, IMPROVES, false},
    {ENGINE_ANNEAL, ALL, IMPROVES, false},
};
#define SETUP_COUNT (sizeof setups / sizeof *setups)

/* How often each setup had a bound above 1, or a best layout: an idle engine must not pass. */
static unsigned successes[SETUP_COUNT];

static lowdist_result solve_with(const lowdist_problem *problem, const setup *how, bool proves) {
  solver_tuning tuning = {~how->engines, ~how->rules, .small_tables = how->small_tables};
  lowdist_settings settings = {.work_limit = proves ? 0 : 150};
  return line_case_solve(problem, tuning, &settings);
}

static void check_decision(lowdist_problem problem, const setup *how, lowdist_ratio wanted,
                           lowdist_ratio optimum) {
  problem.max_distortion = lowdist_ratio_of(wanted.num, wanted.den);
  lowdist_result result = solve_with(&problem, how, true);
  assert_sound(&problem, &result, optimum);
  if (wanted.num * optimum.den < optimum.num * wanted.den) {
    ck_assert_int_eq(result.outcome, LOWDIST_INFEASIBLE);
  } else {
    ck_assert(result.outcome == LOWDIST_OPTIMAL || result.outcome == LOWDIST_FEASIBLE);
    ck_assert_int_le(lowdist_ratio_compare(result.distortion, wanted), 0);
  }
  lowdist_result_free(&result);
}

static void check_graph(const sketch *s, lowdist_host_kind host, unsigned salt) {
  lowdist_problem problem = line_problem(s, host);
  lowdist_ratio optimum = line_oracle_optimum(&problem, NULL, 0);
  for (size_t i = 0; i < SETUP_COUNT; i++) {
    const setup *how = &setups[i];
    bool proves = how->promise == PROVES || (how->promise == PROVES_LINE && host == LOWDIST_LINE);
    lowdist_result result = solve_with(&problem, how, proves);
    assert_sound(&problem, &result, optimum);
    ck_assert_msg(!proves || result.outcome == LOWDIST_OPTIMAL, "setup %zu, case %u", i, salt);
    successes[i] += how->promise == IMPROVES
                        ? lowdist_ratio_compare(result.distortion, optimum) == 0
                        : result.obstruction.vertex_count > 0;
    lowdist_result_free(&result);
    if (proves && (salt + i) % 4 == 0) {
      check_decision(problem, how, optimum, optimum);
      lowdist_ratio less = {optimum.num * 1000 - (optimum.num > optimum.den), optimum.den * 1000};
      check_decision(problem, how, less, optimum);
    }
  }
}

static void assert_all_were_of_use(unsigned cases) {
  for (size_t i = 0; i < SETUP_COUNT; i++) {
    ck_assert_msg(successes[i] > cases / 5, "setup %zu: %u of %u", i, successes[i], cases);
  }
}

/* A graph of up to 7 vertices has bit 8 * u + v set for each arc. */
typedef uint64_t small_graph;

static unsigned degree(small_graph g, unsigned v) {
  return (unsigned)__builtin_popcountll(g >> 8 * v & 255);
}

/* The least form under renumberings that sort the degrees. */
// NOLINTNEXTLINE(misc-no-recursion): at most 7 deep
static small_graph canonical(small_graph g, unsigned n, unsigned *order, unsigned at,
                             unsigned used) {
  small_graph least = at < n ? UINT64_MAX : 0;
  for (unsigned i = 0; i < n * n && at == n; i++) {
    least |= (g >> (8 * order[i / n] + order[i % n]) & 1) << (8 * (i / n) + i % n);
  }
  unsigned lowest = n;
  for (unsigned v = 0; v < n; v++) {
    lowest = (used >> v & 1) == 0 && degree(g, v) < lowest ? degree(g, v) : lowest;
  }
  for (unsigned v = 0; v < n; v++) {
    if ((used >> v & 1) == 0 && degree(g, v) == lowest) {
      order[at] = v;
      small_graph form = canonical(g, n, order, at + 1, used | 1U << v);
      least = form < least ? form : least;
    }
  }
  return least;
}

/* Every connected graph has a vertex without which it stays connected. */
static unsigned extend(const small_graph *smaller, unsigned count, unsigned n,
                       small_graph *larger) {
  unsigned found = 0;
  for (unsigned i = 0; i < count; i++) {
    for (small_graph joined = 1; n > 0 && joined < 1U << (n - 1); joined++) {
      small_graph g = smaller[i] | joined << 8 * (n - 1);
      for (unsigned v = 0; v < n; v++) {
        g |= (joined >> v & 1) << (8 * v + n - 1);
      }
      unsigned order[7];
      larger[found] = canonical(g, n, order, 0, 0);
      unsigned same = 0;
      while (larger[same] != larger[found]) {
        same++;
      }
      found += same == found;
    }
  }
  return found;
}

START_TEST(every_connected_graph_of_up_to_7_vertices) {
  static const unsigned expected[] = {0, 1, 1, 2, 6, 21, 112, 853};
  static small_graph graphs[8][854];
  for (unsigned n = 1; n <= 7; n++) {
    ck_assert(n == 1 || extend(graphs[n - 1], expected[n - 1], n, graphs[n]) == expected[n]);
    for (unsigned i = 0; i < expected[n]; i++) {
      sketch s = {.n = n};
      for (unsigned arc = 0; arc < 64; arc++) {
        if (arc / 8 < arc % 8 && (graphs[n][i] >> arc & 1) != 0) {
          sketch_join(&s, arc / 8, arc % 8, 1);
        }
      }
      check_graph(&s, (lowdist_host_kind)_i, i);
      free(s.edges);
    }
  }
  if (_i == LOWDIST_LINE) {
    assert_all_were_of_use(996);
  }
}
END_TEST

static sketch random_case(rng *random, uint32_t n) {
  static const length_range ranges[] = {{1, 1}, {1, 2},   {1, 3},         {0, 3},
                                        {2, 9}, {1, 100}, {1, 1000000000}};
  uint32_t kind = rng_below(random, 8);
  if (kind == 7) {
    return sketch_points(random, n, 3 + rng_below(random, 40));
  }
  uint32_t extra = rng_below(random, 3) * rng_below(random, n);
  sketch s = sketch_random(random, n, 1 + rng_below(random, n), extra, ranges[kind]);
  /* Sometimes it falls apart. */
  if (rng_below(random, 8) == 0) {
    s.edges[rng_below(random, (uint32_t)s.count)] = s.edges[0];
  }
  sketch_shuffle(&s, random);
  return s;
}

/* LINE_CASES=N runs more. */
static unsigned case_count(unsigned usual) {
  const char *asked = getenv("LINE_CASES");
  return asked != NULL ? (unsigned)strtoul(asked, NULL, 10) : usual;
}

START_TEST(random_graphs_with_lengths) {
  rng random = rng_seeded(1, (uint64_t)_i);
  unsigned cases = case_count(250);
  for (unsigned i = 0; i < cases; i++) {
    sketch s = random_case(&random, 3 + rng_below(&random, 6));
    check_graph(&s, (lowdist_host_kind)_i, i);
    free(s.edges);
  }
  if (_i == LOWDIST_LINE) {
    assert_all_were_of_use(cases);
  }
}
END_TEST

/* Here the tables fill, and the two searches, which share no pruning, must agree. */
START_TEST(the_searches_agree_on_larger_graphs) {
  rng random = rng_seeded(2, 0);
  for (unsigned i = 0; i < case_count(30); i++) {
    sketch s = random_case(&random, 12 + rng_below(&random, 4));
    lowdist_problem problem = line_problem(&s, LOWDIST_LINE);
    lowdist_result closed = solve_with(&problem, &(setup){ENGINE_PROVER, ALL, PROVES, false}, true);
    setup marching = {WITH_TABLE(ENGINE_MARCH_DOWN), ALL, PROVES, false};
    lowdist_result marched = solve_with(&problem, &marching, true);
    ck_assert(closed.outcome == LOWDIST_OPTIMAL && marched.outcome == LOWDIST_OPTIMAL);
    assert_ratio(closed.distortion, marched.distortion);
    lowdist_result_free(&closed);
    lowdist_result_free(&marched);
    free(s.edges);
  }
}
END_TEST

Suite *test_suite(void) {
  Suite *suite = suite_create("line oracle");
  TCase *tests = suite_add_case(suite, "brute force");
  tcase_add_loop_test(tests, every_connected_graph_of_up_to_7_vertices, LOWDIST_LINE,
                      LOWDIST_CYCLE + 1);
  tcase_add_loop_test(tests, random_graphs_with_lengths, LOWDIST_LINE, LOWDIST_CYCLE + 1);
  tcase_add_test(tests, the_searches_agree_on_larger_graphs);
  return suite;
}
