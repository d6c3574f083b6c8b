/* The blobs that the store keeps: old ones stay readable, and damaged ones are refused. */
#include "api/job/blob.h"
#include "api/job/stored_result.h"
#include "tests/unit/support/api_job.h"
#include "tests/unit/support/suite.h"

#include <stdio.h>

#define BLOB(literal) ((span){literal, sizeof(literal) - 1})

/* As version 1 wrote them. Never change these: add newer ones beside them. */
static const char task_1[] =
    "T\x01"
    "\x02\x03\x00\x02\x00\x00"                     /* a host graph at the fixed scale 3/2 */
    "\x05\x00\x04\x00"                             /* max_distortion 5/4 */
    "\x80\x80\x80\x80\x80\x80\x80\x92\x40\x00\x07" /* 10 seconds, no work limit, seed 7 */
    "\x02\x01u\x01v\x02\x00\x03Vee"                /* names, labels */
    "\x01\x01\x01\x00\x01\xC8\x01"                 /* tenths; a component; u to v is 200 */
    "\x02\x01x\x01y\x00\x00\x01\x01\x00\x01\x14";  /* the host: x to y is 20 */
static const char summary_1[] = "S\x01\x0D\"warnings\":[]";
#define DIGEST_1                                                                                   \
  "\x01\x03\x01\x03\x00\x02\x00\x03\x00\x02\x00" /* infeasible by proof; both bounds 3/2 */        \
  "\x80\x80\x80\x80\x80\x80\x80\xF0\x3F\x09"     /* half a second, 9 steps */
static const char digest_1[] = "D" DIGEST_1;
static const char result_1[] = "R" DIGEST_1 /* then the obstruction, worst pair and embedding */
                               "\x03\x00\x00\x00\x00\x00\x00\x02\x00\x01"
                               "\x01\x00\x01"
                               "\x01\x00\x0F\x00\x01\x00\x01\x00";

static job_view version_1(job_status status) {
  return (job_view){.id = "old",
                    .status = status,
                    .created_at = 1893499200007,
                    .summary = BLOB(summary_1),
                    .task = BLOB(task_1),
                    .digest = BLOB(digest_1),
                    .result = BLOB(result_1)};
}

START_TEST(a_job_of_version_1_is_still_shown) {
  job_view job = version_1(JOB_SUCCEEDED);
  json_t *shown = api_job_json(&job);
  api_assert_member(shown, "created_at", "'2030-01-01T12:00:00.007Z'");
  api_assert_member(shown, "started_at", "null");
  api_assert_member(shown, "result.outcome", "'infeasible'");
  api_assert_member(shown, "result.stopped_by", "'proof'");
  api_assert_member(shown, "result.seconds", "0.5");
  api_assert_member(shown, "result.lower_bound_exact", "'3/2'");
  api_assert_member(shown, "result.host_scale", "1.5");
  api_assert_member(shown, "result.mean_stretch", "1.5");
  api_assert_member(shown, "result.worst_pair", "['u','v']");
  api_assert_member(shown, "result.embedding",
                    "[{'vertex':'u','node':'y'},{'vertex':'v','label':'Vee','node':'x'}]");
  api_assert_member(shown, "result.obstruction.reason",
                    "'Every arrangement of these 2 vertices on the host stretches some distance by "
                    "a factor of 1.5 or more, so max_distortion 1.25 cannot be met; raise it, or "
                    "change this part of the data.'");
  json_decref(shown);

  buffer out = {0};
  problem error = {0};
  ck_assert(render_graph(job.task, &out, &error));
  ck_assert_str_eq(out.data, "{\"vertices\":[\"u\",\"v\"],\"labels\":[\"\",\"Vee\"],\"edges\":[["
                             "\"u\",\"v\",20]],\"host\":{\"vertices\":[\"x\",\"y\"],\"edges\":[["
                             "\"x\",\"y\",20]]}}");
  buffer_free(&out);
}
END_TEST

START_TEST(a_task_of_version_1_is_still_solved) {
  packed_result solved;
  problem error = {0};
  ck_assert_msg(solve_task(BLOB(task_1), BLOB(result_1), &(solve_settings){0}, &solved, &error),
                "%s", error.detail);
  ck_assert_int_eq(solved.outcome, LOWDIST_INFEASIBLE);
  packed_result_free(&solved);
}
END_TEST

static bool at_once(void *context) {
  (void)context;
  return true;
}

/* A result of version 1 that calls a layout optimal which is not. */
static buffer false_proof(const api_job *poor) {
  job_task task;
  lowdist_result result;
  problem error = {0};
  ck_assert(task_decode(poor->view.task, &task, &error) &&
            result_decode(poor->view.result, &task, &result, &error));
  ck_assert_int_eq(result.outcome, LOWDIST_FEASIBLE);
  result.outcome = LOWDIST_OPTIMAL;
  result.lower_bound = result.distortion;
  buffer blob = {0}, later = {0};
  blob_add_double(&later, result.mean_stretch);
  blob_add_number(&later, result.core.vertex_count);
  result_encode(&task, &result, &blob);
  blob.data[1] = 1;
  ck_assert_uint_eq(result.core.vertex_count, 0);
  blob.size -= later.size;
  buffer_free(&later);
  lowdist_result_free(&result);
  task_free(&task);
  return blob;
}

#define TANGLE "a b\na c\na d\na e\nb c\nb f\nc g\nd h\ne f\ng h\nh i\ni a\n"
#define CATERPILLAR "(((((a,b),c),d),e),f);"

static lowdist_result digest_of(span digest) {
  lowdist_result bounds;
  problem error = {0};
  ck_assert(digest_decode(digest, &bounds, &error));
  return bounds;
}

static lowdist_result resume(const api_job *job, const buffer *earlier, bool cancelled) {
  packed_result again;
  problem error = {0};
  solve_settings settings = {.cancelled = cancelled ? at_once : NULL};
  ck_assert(solve_task(job->view.task, buffer_span(earlier), &settings, &again, &error));
  lowdist_result bounds = digest_of(buffer_span(&again.digest));
  packed_result_free(&again);
  return bounds;
}

/* With and without a work limit, which retraces its steps instead of resuming. */
START_TEST(a_lower_bound_of_version_1_starts_no_search_but_on_the_line) {
  static const char *const hosts[] = {"line", "cycle", "((((((((((((a),b),c)))))))),d,e),f);"};
  const char *host = hosts[_i / 2];
  char query[200];
  snprintf(query, sizeof query, "host=%s&max_distortion=100&polish=false", host);
  api_job poor = api_solve(TANGLE, query);
  snprintf(query, sizeof query, "host=%s%s", host, _i % 2 == 0 ? "" : "&work_limit=1e9");
  api_job job = api_solve(TANGLE, query);
  lowdist_ratio optimum = digest_of(job.view.digest).distortion;
  lowdist_ratio claimed = digest_of(poor.view.digest).distortion;
  ck_assert_int_lt(lowdist_ratio_compare(optimum, claimed), 0);
  buffer earlier = false_proof(&poor);
  lowdist_result stopped = resume(&job, &earlier, true);
  ck_assert_int_eq(lowdist_ratio_compare(stopped.distortion, claimed), 0);
  if (_i / 2 == LOWDIST_LINE) {
    ck_assert_int_eq(lowdist_ratio_compare(stopped.lower_bound, claimed), 0);
  } else {
    ck_assert(stopped.outcome == LOWDIST_FEASIBLE && stopped.lower_bound.num == 1);
    lowdist_result ended = resume(&job, &earlier, false);
    ck_assert(ended.outcome == LOWDIST_OPTIMAL && ended.stopped_by == LOWDIST_STOP_PROOF);
    ck_assert_int_eq(lowdist_ratio_compare(ended.distortion, optimum), 0);
  }
  buffer_free(&earlier);
  api_job_free(&poor);
  api_job_free(&job);
}
END_TEST

START_TEST(the_status_overrules_why_a_result_stopped) {
  static const char *const stops[] = {[JOB_QUEUED] = "null",
                                      [JOB_RUNNING] = "null",
                                      [JOB_SUCCEEDED] = "'proof'",
                                      [JOB_CANCELLED] = "'cancel'"};
  job_view job = version_1((job_status)_i);
  buffer entry = {0}, progress = {0};
  problem error = {0};
  ck_assert(render_job_entry(&job, &entry, &error) && render_progress(&job, &progress, &error));
  json_t *forms = json_pack("[ooo]", api_job_json(&job), api_parse(&entry), api_parse(&progress));
  api_assert_member(forms, "0.result.stopped_by", stops[_i]);
  api_assert_member(forms, "1.result.stopped_by", stops[_i]);
  api_assert_member(forms, "2.stopped_by", stops[_i]);
  json_decref(forms);
}
END_TEST

static bool renders(const job_view *job, problem *error) {
  buffer out = {0};
  bool ok = render_job(job, &out, error) && render_result(job, &csv_form, &out, error);
  buffer_free(&out);
  return ok;
}

/* A changed byte may give another valid blob, but must never lead outside an array. */
START_TEST(a_damaged_blob_is_refused) {
  job_view job = version_1(JOB_SUCCEEDED);
  span *blob = _i == 0 ? &job.task : &job.result;
  char bytes[sizeof task_1 + sizeof result_1];
  span whole = *blob;
  problem error = {0};
  for (size_t at = 1; at < whole.size; at++) {
    *blob = (span){whole.start, at};
    ck_assert(!renders(&job, &error) && strstr(error.detail, "damaged"));
    *blob = (span){memcpy(bytes, whole.start, whole.size), whole.size};
    for (int bit = 0; bit < 8; bit++) {
      bytes[at] = (char)(whole.start[at] ^ (1 << bit));
      ck_assert(renders(&job, &error) || error.code == PROBLEM_INTERNAL_ERROR);
    }
  }
  memcpy(bytes, whole.start, whole.size);
  bytes[1] = 100;
  ck_assert(!renders(&job, &error) && strstr(error.detail, "newer version"));
}
END_TEST

START_TEST(an_attempt_keeps_the_bounds_of_the_one_before) {
  api_job job =
      api_solve(TANGLE, _i == 0 ? "host=" CATERPILLAR : "work_limit=1e9&host=" CATERPILLAR);
  lowdist_result before = digest_of(job.view.digest);
  lowdist_result after = resume(&job, &job.solved.result, true);
  ck_assert_int_eq(before.outcome, LOWDIST_OPTIMAL);
  ck_assert_int_eq(lowdist_ratio_compare(after.distortion, before.distortion), 0);
  ck_assert_int_eq(lowdist_ratio_compare(after.lower_bound, before.lower_bound), 0);
  api_job_free(&job);
}
END_TEST

/* Optimal at 3/2 after half a second, with a mean stretch of 1.5 and a proof of 5/4 in 70 bytes. */
static const char digest_3[] = "D\x03\x01\x01\x03\x00\x02\x00\x03\x00\x02\x00"
                               "\x80\x80\x80\x80\x80\x80\x80\xF0\x3F\x09"
                               "\x80\x80\x80\x80\x80\x80\x80\xFC\x3F"
                               "\x04\x46\x05\x00\x04\x00";

START_TEST(a_digest_of_version_3_tells_of_its_proof) {
  job_view job = version_1(JOB_SUCCEEDED);
  job.digest = BLOB(digest_3);
  buffer out = {0};
  ck_assert(render_job_entry(&job, &out, &(problem){0}));
  ck_assert_ptr_nonnull(strstr(out.data, "[{\"code\":\"partial_proof\""));
  json_t *shown = api_parse(&out);
  api_assert_member(shown, "result.proof",
                    "{'lower_bound':1.25,'lower_bound_exact':'5/4','bytes':70}");
  json_decref(shown);
}
END_TEST

/* So that servers and workers from before proofs can share the store for all other jobs. */
START_TEST(only_a_job_with_a_proof_gets_the_newest_forms) {
  api_job job = api_solve("a b\nb c\nc a\n", _i == 0 ? "proof=false" : "proof=true");
  ck_assert_int_eq(job.view.task.start[1], _i == 0 ? 1 : 4);
  ck_assert_int_eq(job.view.result.start[1], _i == 0 ? 3 : 4);
  ck_assert_int_eq(job.view.digest.start[1], _i == 0 ? 2 : 3);
  ck_assert_uint_eq(digest_of(job.view.digest).proof.size, job.solved.proof.size);
  ck_assert_int_eq(job.solved.proof.size > 0, _i);
  api_job_free(&job);
}
END_TEST

Suite *test_suite(void) {
  Suite *suite = suite_create("stored job");
  TCase *tests = suite_add_case(suite, "stored job");
  tcase_add_test(tests, a_job_of_version_1_is_still_shown);
  tcase_add_test(tests, a_task_of_version_1_is_still_solved);
  tcase_add_loop_test(tests, a_lower_bound_of_version_1_starts_no_search_but_on_the_line, 0, 6);
  tcase_add_loop_test(tests, the_status_overrules_why_a_result_stopped, 0, JOB_FAILED);
  tcase_add_loop_test(tests, a_damaged_blob_is_refused, 0, 2);
  tcase_add_loop_test(tests, an_attempt_keeps_the_bounds_of_the_one_before, 0, 2);
  tcase_add_test(tests, a_digest_of_version_3_tells_of_its_proof);
  tcase_add_loop_test(tests, only_a_job_with_a_proof_gets_the_newest_forms, 0, 2);
  return suite;
}
