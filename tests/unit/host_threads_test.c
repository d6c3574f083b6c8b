/* Host graphs on several threads, while the cores come and go. */
#include "core/host/host.h"
#include "tests/unit/support/host_cases.h"
#include "tests/unit/support/suite.h"

#include <stdatomic.h>

typedef struct {
  _Atomic unsigned asked;
  unsigned reports;
  lowdist_ratio lower, upper;
  _Atomic bool enough;
} watcher;

static unsigned shifting_cores(void *context) {
  watcher *w = context;
  return atomic_fetch_add(&w->asked, 1) / 32 % 4 == 3 ? 1 : 6;
}

static void note_progress(void *context, const lowdist_result *result) {
  watcher *w = context;
  ck_assert_int_ge(lowdist_ratio_compare(result->lower_bound, w->lower), 0);
  ck_assert_int_le(lowdist_ratio_compare(result->distortion, w->upper), 0);
  w->lower = result->lower_bound;
  w->upper = result->distortion;
  atomic_store(&w->enough, ++w->reports >= 2 && w->upper.den != 0);
}

static bool has_enough(void *context) { return atomic_load(&((watcher *)context)->enough); }

static host_case case_of(uint32_t seed, uint32_t n) {
  rng random = rng_seeded(seed, n);
  host_case c = {.graph = sketch_random(&random, n, UINT32_MAX, n / 4, UNIT_LENGTHS),
                 .free_scale = seed % 4 == 3};
  if (seed % 4 == 1) {
    c.host = sketch_grid(7, n / 2);
  } else if (seed % 4 == 2) {
    c.host = sketch_ring(3 * n);
  } else {
    c.host = sketch_random(&random, 3 * n, 8, 0, UNIT_LENGTHS);
  }
  return c;
}

START_TEST(threads_prove_what_one_thread_proves) {
  host_case c = case_of((uint32_t)_i, _i % 4 == 3 ? 11 : 15);
  watcher w = {0};
  lowdist_result one = host_case_solve(&c, HOST_SEARCH, NULL);
  lowdist_result many = host_case_solve(
      &c, HOST_ALL_ENGINES, &(lowdist_settings){.context = &w, .cores = shifting_cores});
  ck_assert_int_eq(many.stopped_by, LOWDIST_STOP_PROOF);
  ck_assert_int_eq(lowdist_ratio_compare(one.lower_bound, many.lower_bound), 0);
  lowdist_result_free(&one);
  lowdist_result_free(&many);
  host_case_free(&c);
}
END_TEST

START_TEST(bounds_only_improve_until_a_cancel) {
  host_case c = case_of((uint32_t)_i, 120);
  c.free_scale = _i != 0;
  watcher w = {.lower = {1, 1}};
  lowdist_settings settings = {.time_limit = 3,
                               .context = &w,
                               .cancelled = has_enough,
                               .cores = shifting_cores,
                               .progress = note_progress};
  lowdist_result r = host_case_solve(&c, HOST_ALL_ENGINES, &settings);
  ck_assert(r.stopped_by == LOWDIST_STOP_CANCEL || r.stopped_by == LOWDIST_STOP_TIME_LIMIT);
  ck_assert_uint_gt(atomic_load(&w.asked), 0);
  note_progress(&w, &r);
  lowdist_result_free(&r);
  host_case_free(&c);
}
END_TEST

Suite *test_suite(void) {
  Suite *suite = suite_create("host threads");
  TCase *tests = suite_add_case(suite, "threads");
  tcase_add_loop_test(tests, threads_prove_what_one_thread_proves, 0, 12);
  tcase_add_loop_test(tests, bounds_only_improve_until_a_cancel, 0, 3);
  return suite;
}
