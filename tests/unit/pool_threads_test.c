/* The pool, the writer and a real SQLite file, with callers that add and cancel jobs meanwhile. */
#include "api/request.h"
#include "server/base/clock.h"
#include "server/base/random.h"
#include "server/pool/maintenance.h"
#include "tests/unit/support/suite.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum { JOBS = 300, CANCEL_EVERY = 7 };

typedef struct {
  write_order order;
  admission admission;
  char id[JOB_ID_SIZE];
  _Atomic int endings;
} test_job;

static char folder[] = "/tmp/lowdist-pool-XXXXXX", path[sizeof folder + 8];
static store_settings settings = {.location = path, .lease_ms = 60000};
static submission star;
static test_job jobs[JOBS];
static pool *solvers;
static _Atomic int ended;

static void set_up(void) {
  snprintf(path, sizeof path, "%s/jobs.db", mkdtemp(folder));
  job_request request = {.body = span_of("hub a\nhub b\nhub c\n")};
  ck_assert(request_submit(&request, &(request_limits){.read = DEFAULT_READ_LIMITS}, &star,
                           &(problem){0}));
  for (size_t i = 0; i < JOBS; i++) {
    ck_assert(random_job_id(jobs[i].id));
  }
}

static void tear_down(void) {
  submission_free(&star);
  unlink(path);
  rmdir(folder);
}

static void add(write_order *order, store *store) {
  test_job *job = CONTAINER_OF(order, test_job, order);
  store_add(store,
            &(new_job){.id = job->id,
                       .owner = "",
                       .summary = buffer_span(&star.summary),
                       .task = buffer_span(&star.task),
                       .max_queued = JOBS},
            &job->admission);
  if (job > jobs && (job - jobs) % CANCEL_EVERY == 0) {
    store_cancel(store, "", job[-1].id, (job - jobs) % 2);
  }
}

static void added(write_order *order, store_status status) {
  (void)order;
  ck_assert_int_eq(status, STORE_OK);
}

static void on_notice(void *context, notice_kind kind, const char *id) {
  (void)context;
  pool_on_notice(solvers, kind, id);
  for (size_t i = 0; i < JOBS && kind == NOTICE_ENDED; i++) {
    if (strcmp(jobs[i].id, id) == 0) {
      ended += jobs[i].endings++ == 0;
    }
  }
}

START_TEST(every_job_ends_once) {
  static metrics counted;
  static maintenance care;
  logger *log = log_open(open("/dev/null", O_WRONLY | O_CLOEXEC), LOG_INFO);
  store *connection = store_new(&settings);
  store_set_listener(connection, (store_listener){on_notice, NULL});
  writer *writer = writer_start(connection, log, &counted);
  solvers = pool_start(&(pool_settings){.workers = 3,
                                        .cores = 3,
                                        .store = &settings,
                                        .writer = writer,
                                        .log = log,
                                        .metrics = &counted});
  maintenance_init(&care, &(maintenance_settings){
                              .writer = writer, .pool = solvers, .log = log, .metrics = &counted});
  for (size_t next = 0; ended < JOBS; clock_sleep_ms(1)) {
    for (size_t end = next + 5; next < end && next < JOBS; next++) {
      jobs[next].order = (write_order){.apply = add, .done = added};
      writer_submit(writer, &jobs[next].order);
    }
    pool_tick(solvers);
    maintenance_tick(&care);
  }
  pool_drain(solvers);
  pool_join(solvers);
  writer_stop(writer);
  ck_assert(pool_is_drained(solvers));
  pool_free(solvers);
  log_close(log);

  connection = store_new(&settings);
  for (size_t i = 0; i < JOBS; i++) {
    stored_job job;
    ck_assert_int_eq(store_get(connection, "", jobs[i].id, SIZE_MAX, &job), STORE_OK);
    ck_assert_int_eq(jobs[i].endings, 1);
    ck_assert((job.status == JOB_SUCCEEDED && job.result.size > 0) ||
              (job.status == JOB_CANCELLED && (i + 1) % CANCEL_EVERY == 0));
    stored_job_free(&job);
  }
  store_free(connection);
}
END_TEST

static stored_job *room_in(void *job) { return job; }

static job_claim claim_next(store *store) {
  stored_job job = {0};
  store_claim(store, &(job_demand){.count = 1, .make_room = room_in, .context = &job});
  store_settle(store);
  ck_assert(span_equals(buffer_span(&job.task), buffer_span(&star.task)));
  job_claim claim = {.attempt = job.attempt};
  memcpy(claim.id, job.id, JOB_ID_SIZE);
  stored_job_free(&job);
  return claim;
}

static bool is_heeded(store *store, const job_claim *claim, const job_report *report) {
  report_outcome outcome;
  store_report(store, claim, report, &outcome);
  store_settle(store);
  ck_assert(!outcome.was_current || outcome.status == report->status);
  return outcome.was_current;
}

static bool must_stop(store *store, const job_claim *claim) {
  _Atomic bool stop = false;
  store_check_claim(store, claim, &stop);
  store_settle(store);
  return stop;
}

/* Timing cannot be trusted to make the old attempt write between the new one's claim and its end.
 */
START_TEST(only_the_current_attempt_is_heeded) {
  static job_recovery recovery;
  settings.lease_ms = -1;
  store *store = store_new(&settings);
  job_report done = {.status = JOB_SUCCEEDED, .result = span_of("r"), .digest = span_of("d")};
  store_begin(store);
  add(&jobs[0].order, store);
  job_claim first = claim_next(store);
  store_recover(store, &recovery);
  store_settle(store);
  ck_assert(recovery.count == 1 && !is_heeded(store, &first, &done));
  job_claim second = claim_next(store);
  ck_assert_int_eq(second.attempt, 2);
  ck_assert(must_stop(store, &first) && !is_heeded(store, &first, &done));
  ck_assert_int_eq(store_count_crash(store, &first, span_of("e")), 0);
  ck_assert(!must_stop(store, &second) && is_heeded(store, &second, &done));
  ck_assert(!is_heeded(store, &second, &done));
  ck_assert_int_eq(store_commit(store), STORE_OK);
  store_free(store);
}
END_TEST

static stored_job *no_room(void *context) {
  (void)context;
  ck_abort_msg("no job may be claimed");
  return NULL;
}

START_TEST(small_jobs_do_not_pass_a_large_one_whose_turn_it_is) {
  static char large[5000];
  store *store = store_new(&settings);
  store_begin(store);
  store_add(
      store,
      &(new_job){
          .id = jobs[1].id, .owner = "large", .task = {large, sizeof large}, .max_queued = JOBS},
      &jobs[1].admission);
  add(&jobs[0].order, store);
  store_claim(store,
              &(job_demand){.extra = 4, .extra_bytes = sizeof large - 1, .make_room = no_room});
  store_settle(store);
  store_charge(store, "large", 1);
  ck_assert_str_eq(claim_next(store).id, jobs[0].id);
  ck_assert_int_eq(store_commit(store), STORE_OK);
  store_free(store);
}
END_TEST

static size_t stored_proof_size(store *store, span expected) {
  job_lookup plain = {"", jobs[0].id, .most_bytes = SIZE_MAX}, proved = plain;
  proved.with_proof = true;
  store_look_up(store, (job_lookup *[]){&plain, &proved}, 2);
  ck_assert(plain.status == STORE_OK && proved.status == STORE_OK);
  ck_assert(span_is(buffer_span(&plain.job.result), "r") && plain.job.proof.size == 0);
  ck_assert(span_equals(buffer_span(&proved.job.proof), expected) && proved.job.task.size == 0);
  size_t size = proved.job.proof_size;
  stored_job_free(&plain.job);
  stored_job_free(&proved.job);
  return size;
}

START_TEST(a_proof_stays_with_its_result) {
  buffer proof = {0};
  for (int line = 0; proof.size < 2500000; line++) {
    buffer_printf(&proof, "step %d\n", line);
  }
  store *store = store_new(&settings);
  job_report report = {.status = JOB_RUNNING, .result = span_of("r"), .proof = buffer_span(&proof)};
  store_begin(store);
  add(&jobs[0].order, store);
  job_claim claim = claim_next(store);
  ck_assert(is_heeded(store, &claim, &report) && store_commit(store) == STORE_OK);
  ck_assert_uint_eq(stored_proof_size(store, report.proof), proof.size);
  report.proof = (span){0};
  store_begin(store);
  ck_assert(is_heeded(store, &claim, &report) && store_commit(store) == STORE_OK);
  ck_assert_uint_eq(stored_proof_size(store, report.proof), 0);
  store_free(store);
  buffer_free(&proof);
}
END_TEST

Suite *test_suite(void) {
  Suite *suite = suite_create("pool");
  TCase *tests = suite_add_case(suite, "queue");
  tcase_add_checked_fixture(tests, set_up, tear_down);
  tcase_add_test(tests, every_job_ends_once);
  tcase_add_test(tests, only_the_current_attempt_is_heeded);
  tcase_add_test(tests, small_jobs_do_not_pass_a_large_one_whose_turn_it_is);
  tcase_add_test(tests, a_proof_stays_with_its_result);
  return suite;
}
