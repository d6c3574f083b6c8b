/* The search that learns from conflicts, alone. Small graphs go to the oracle. On larger ones the
 * checker of proofs follows each lemma, with distances and caps of its own. */
#include "core/line/learning/trail.h"
#include "core/solve.h"
#include "tests/soundness/oracle.h"
#include "tests/unit/support/line_cases.h"
#include "tests/unit/support/proofs.h"
#include "tests/unit/support/suite.h"
#include "tests/unit/support/wrap.h"

#include <stdlib.h>
#include <string.h>

#define UP ((unsigned)ENGINE_LEARN_UP | ENGINE_TABLE)
#define DOWN ((unsigned)ENGINE_LEARN_DOWN | ENGINE_TABLE)
#define LARGEST 160

static _Atomic uint64_t firings[FIRED_COUNT];
static unsigned rejections;
static unsigned growths_left; /* the last of them is refused; 0 refuses none */

WRAP(trail_reject);
WRAP(arena_grow);

void wrapped_trail_reject(trail *t, const uint32_t *run, uint32_t count) {
  rejections++;
  real_trail_reject(t, run, count);
}

bool wrapped_arena_grow(arena *memory, void *array, size_t *capacity, size_t needed, size_t size) {
  bool refused = growths_left > 0 && --growths_left == 0;
  memory->failed |= refused;
  return !refused && real_arena_grow(memory, array, capacity, needed, size);
}

/* The obstruction stays as the learner gives it. */
static lowdist_result learn(const lowdist_problem *problem, solver_tuning tuning, uint64_t work) {
  lowdist_settings settings = {.work_limit = work, .polish = LOWDIST_POLISH_NONE, .proof = true};
  tuning.firings = firings;
  lowdist_result result = line_case_solve(problem, tuning, &settings);
  assert_proof_holds(problem, &result);
  return result;
}

static void assert_oracle_agrees(const lowdist_problem *problem, const lowdist_result *result) {
  const lowdist_obstruction *cause = &result->obstruction;
  oracle_question all = {problem, .limit = result->lower_bound, .steps = UINT64_MAX};
  oracle_question some = {problem, cause->vertices, cause->vertex_count, all.limit, all.steps};
  ck_assert(oracle_ask(&all).optimum.den == 0);
  ck_assert(cause->vertex_count == 0 || oracle_ask(&some).optimum.den == 0);
}

/* Small tables round the first three down to a few values. The last are too long to be held. */
static const length_range rounded[] = {{4, 15}, {64, 127}, {100, 400}, {10000000, 10000400}};

START_TEST(rounded_lengths_give_the_optimum) {
  rejections = 0;
  for (uint32_t seed = 0; seed < 60 * host_test_rounds(); seed++) {
    rng random = rng_seeded(seed, (uint64_t)_i);
    uint32_t n = 5 + seed % 5;
    bool is_tree = seed % 3 == 0;
    sketch s = sketch_random(&random, n, n, is_tree ? 0 : rng_below(&random, 4), rounded[_i]);
    lowdist_problem problem =
        line_problem(&s, is_tree && seed % 4 < 2 ? LOWDIST_CYCLE : LOWDIST_LINE);
    solver_tuning tuning = {~(seed % 2 == 0 ? UP : DOWN), .small_tables = _i < 3};
    lowdist_result result = learn(&problem, tuning, 0);
    ck_assert_int_eq(result.outcome, LOWDIST_OPTIMAL);
    assert_sound(&problem, &result, result.distortion);
    assert_oracle_agrees(&problem, &result);
    lowdist_result_free(&result);
    free(s.edges);
  }
  ck_assert_uint_gt(rejections, 20);
}
END_TEST

/* The distances among some vertices as a complete graph, by Bellman and Ford's method. */
static sketch distances_among(const sketch *s, const lowdist_obstruction *cause) {
  sketch among = {.n = cause->vertex_count};
  for (uint32_t i = 0; i < among.n; i++) {
    int64_t distance[LARGEST];
    for (uint32_t v = 0; v < s->n; v++) {
      distance[v] = v == cause->vertices[i] ? 0 : APART;
    }
    for (bool changed = true; changed;) {
      changed = false;
      for (const lowdist_edge *e = s->edges; e < s->edges + s->count; e++) {
        changed |= llabs(distance[e->u] - distance[e->v]) > e->length;
        distance[e->u] = MIN(distance[e->u], distance[e->v] + e->length);
        distance[e->v] = MIN(distance[e->v], distance[e->u] + e->length);
      }
    }
    for (uint32_t j = 0; j < i; j++) {
      sketch_join(&among, j, i, distance[cause->vertices[j]]);
    }
  }
  return among;
}

/* Whether the other engines prove the bound from the obstruction alone. They must not beat it. */
static bool obstruction_is_confirmed(const sketch *s, const lowdist_result *result) {
  sketch among = distances_among(s, &result->obstruction);
  lowdist_problem problem = line_problem(&among, LOWDIST_LINE);
  problem.max_distortion =
      lowdist_ratio_of(1000 * result->lower_bound.num - 1, 1000 * result->lower_bound.den);
  solver_tuning others = {.engines_off = ENGINE_LEARN_UP | ENGINE_LEARN_DOWN};
  lowdist_settings settings = {.work_limit = 6000, .polish = LOWDIST_POLISH_NONE};
  lowdist_result again = line_case_solve(&problem, others, &settings);
  ck_assert(!fraction_less(again.distortion, result->lower_bound));
  bool confirmed = again.outcome == LOWDIST_INFEASIBLE;
  lowdist_result_free(&again);
  free(among.edges);
  return confirmed;
}

/* Rows of two to five bands, and from 129 vertices on too many for the search on a sample. */
static const struct {
  length_range lengths;
  uint32_t n, reach, loops;
  bool small_tables, rejects;
} larger[] = {
    {{1, 1}, 33, 12, 4, true, false},
    {{1, 9}, 40, 6, 1, false, false},
    {{16, 60}, 40, 3, 0, true, true},
    {{1000000, 1000020}, 48, 3, 0, false, true},
    {{1, 3}, 65, 8, 2, true, false},
    {{1, 1}, 129, 10, 2, false, false},
    {{1, 5}, LARGEST, 5, 0, false, false},
    {{16, 60}, 130, 2, 0, true, true},
    {{1000000, 3000000}, 140, 5, 0, false, false},
};
#define LARGER_CASES 3

START_TEST(the_checker_accepts_the_lemmas_of_larger_graphs) {
  unsigned confirmed = 0;
  rejections = 0;
  firings[FIRED_LEMMA] = 0;
  for (uint32_t seed = 0; seed < LARGER_CASES * host_test_rounds(); seed++) {
    rng random = rng_seeded(seed, (uint64_t)_i);
    sketch s = sketch_random(&random, larger[_i].n, larger[_i].reach, larger[_i].loops,
                             larger[_i].lengths);
    lowdist_problem problem = line_problem(&s, LOWDIST_LINE);
    /* Coming down reaches full orders, which alone are rejected. */
    solver_tuning tuning = {~(s.n > 128 && !larger[_i].rejects ? UP : UP | ENGINE_LEARN_DOWN),
                            .small_tables = larger[_i].small_tables, .short_turns = seed % 3 == 2};
    lowdist_result result = learn(&problem, tuning, 400 * (uint64_t)s.n);
    ck_assert_int_eq(result.proof.state, LOWDIST_PROOF_COMPLETE);
    ck_assert_ptr_nonnull(memmem(result.proof.text, result.proof.size, "\nlemma ", 7));
    confirmed += obstruction_is_confirmed(&s, &result);
    lowdist_result_free(&result);
    free(s.edges);
  }
  ck_assert(confirmed > 0 && firings[FIRED_LEMMA] > 5);
  ck_assert(rejections > 0 || !larger[_i].rejects);
}
END_TEST

/* A lost premise would make a lemma say too much. */
START_TEST(any_array_may_fail_to_grow) {
  rng random = rng_seeded((uint64_t)_i, 0);
  sketch s = sketch_random(&random, 11, 11, 2, (length_range){4, 15});
  lowdist_problem problem = line_problem(&s, LOWDIST_LINE);
  solver_tuning tuning = {~DOWN, .small_tables = true};
  unsigned unsettled = 0;
  for (unsigned refused = 1; growths_left == 0; refused++) {
    growths_left = refused;
    lowdist_result result;
    lowdist_status status =
        solve_tuned(&problem, &(lowdist_settings){.proof = true}, tuning, &result);
    ck_assert(status == LOWDIST_OK || status == LOWDIST_NO_MEMORY);
    if (status == LOWDIST_OK) {
      assert_proof_holds(&problem, &result);
      assert_oracle_agrees(&problem, &result);
      unsettled += result.outcome != LOWDIST_OPTIMAL;
      lowdist_result_free(&result);
    }
  }
  growths_left = 0;
  ck_assert_uint_gt(unsettled, 10);
  free(s.edges);
}
END_TEST

/* The legs are alike, so that telling two vertices apart takes most of a row. */
START_TEST(the_search_for_twins_heeds_the_limit) {
  sketch s = {.n = 601};
  for (uint32_t v = 1; v < s.n; v++) {
    sketch_join(&s, v % 2 == 1 ? 0 : v - 1, v, 1);
  }
  lowdist_problem problem = line_problem(&s, LOWDIST_LINE);
  lowdist_settings settings = {.work_limit = 20000, .polish = LOWDIST_POLISH_NONE};
  lowdist_result result = line_case_solve(&problem, (solver_tuning){.engines_off = ~UP}, &settings);
  ck_assert_int_eq(result.stopped_by, LOWDIST_STOP_WORK_LIMIT);
  ck_assert_uint_lt(result.work, 22000);
  lowdist_result_free(&result);
  free(s.edges);
}
END_TEST

Suite *test_suite(void) {
  Suite *suite = suite_create("line learning");
  TCase *tests = suite_add_case(suite, "learning");
  tcase_add_loop_test(tests, rounded_lengths_give_the_optimum, 0, COUNT(rounded));
  tcase_add_loop_test(tests, the_checker_accepts_the_lemmas_of_larger_graphs, 0, COUNT(larger));
  tcase_add_loop_test(tests, any_array_may_fail_to_grow, 0, 2);
  tcase_add_test(tests, the_search_for_twins_heeds_the_limit);
  return suite;
}
