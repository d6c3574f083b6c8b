/* The solver for the line and the cycle on several threads, whose number keeps changing. */
#include "tests/unit/support/line_cases.h"
#include "tests/unit/support/suite.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>

typedef struct {
  pthread_t caller;
  _Atomic unsigned asked, foreign_polls;
  unsigned most_foreign_polls; /* 0 never cancels */
  lowdist_ratio lower, upper;
} watch;

static unsigned changing_cores(void *context) {
  static const unsigned cores[] = {5, 5, 2, 1};
  return cores[atomic_fetch_add(&((watch *)context)->asked, 1) / 16 % 4];
}

static bool cancelled(void *context) {
  watch *w = context;
  atomic_fetch_add(&w->foreign_polls, !pthread_equal(pthread_self(), w->caller));
  return w->most_foreign_polls != 0 && atomic_load(&w->foreign_polls) > w->most_foreign_polls;
}

static void progress(void *context, const lowdist_result *result) {
  watch *w = context;
  ck_assert(pthread_equal(pthread_self(), w->caller));
  ck_assert_int_ge(lowdist_ratio_compare(result->lower_bound, w->lower), 0);
  ck_assert_int_le(lowdist_ratio_compare(result->distortion, w->upper), 0);
  w->lower = result->lower_bound;
  w->upper = result->distortion;
}

static lowdist_result solve(const sketch *s, lowdist_host_kind host, watch *w) {
  w->caller = pthread_self();
  w->lower = (lowdist_ratio){1, 1};
  lowdist_problem problem = line_problem(s, host);
  lowdist_settings settings = {
      .context = w, .cancelled = cancelled, .cores = changing_cores, .progress = progress};
  lowdist_result result;
  ck_assert_int_eq(lowdist_solve(&problem, &settings, &result), LOWDIST_OK);
  progress(w, &result);
  return result;
}

START_TEST(threads_prove_what_one_thread_proves) {
  rng random = rng_seeded(1, 0);
  unsigned foreign_polls = 0;
  for (unsigned i = 0; i < 6; i++) {
    sketch s = i % 2 == 0 ? sketch_random(&random, 22, 22, 10, UNIT_LENGTHS)
                          : sketch_points(&random, 20, 100);
    watch w = {0};
    lowdist_result together = solve(&s, LOWDIST_LINE, &w);
    lowdist_problem problem = line_problem(&s, LOWDIST_LINE);
    lowdist_result alone = line_case_solve(&problem, (solver_tuning){0}, NULL);
    ck_assert_int_eq(together.outcome, LOWDIST_OPTIMAL);
    assert_ratio(together.distortion, alone.distortion);
    foreign_polls += w.foreign_polls;
    lowdist_result_free(&together);
    lowdist_result_free(&alone);
    free(s.edges);
  }
  ck_assert_uint_gt(foreign_polls, 0);
}
END_TEST

START_TEST(every_engine_runs_beside_the_others_until_a_cancel) {
  static const uint32_t sizes[] = {90, 500, 500, 11000};
  rng random = rng_seeded(2, (uint64_t)_i);
  sketch s = sketch_random(&random, sizes[_i], 40, sizes[_i] / 2, (length_range){1, 1 + _i % 2});
  watch w = {.most_foreign_polls = 400};
  lowdist_result result = solve(&s, _i == 2 ? LOWDIST_CYCLE : LOWDIST_LINE, &w);
  ck_assert_int_eq(result.stopped_by, LOWDIST_STOP_CANCEL);
  lowdist_result_free(&result);
  free(s.edges);
}
END_TEST

Suite *test_suite(void) {
  Suite *suite = suite_create("line threads");
  TCase *tests = suite_add_case(suite, "threads");
  tcase_add_test(tests, threads_prove_what_one_thread_proves);
  tcase_add_loop_test(tests, every_engine_runs_beside_the_others_until_a_cancel, 0, 4);
  return suite;
}
