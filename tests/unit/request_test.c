/* Options, the ways to give them, and units. */
#include "api/job/task.h"
#include "tests/unit/support/api_job.h"
#include "tests/unit/support/suite.h"

#define STAR "hub a\nhub b\nhub c\n"
#define JSON_STAR "{\"graph\": {\"edges\": [[\"hub\",\"a\"], [\"hub\",\"b\"], [\"hub\",\"c\"]]}"

static job_task submitted(const char *body, const char *query) {
  submission accepted;
  problem error = {0};
  job_task task;
  ck_assert_msg(api_try_submit(body, query, &accepted, &error), "%s", error.detail);
  ck_assert(task_decode(buffer_span(&accepted.task), &task, &error));
  submission_free(&accepted);
  return task;
}

static const struct {
  const char *body, *query;
} ways[] = {
    {STAR, "max_distortion=5/2&time_limit=1.5&seed=7&host=cycle"},
    {"", "graph=" STAR "&max_distortion=2.5&time_limit=15e-1&seed=7&host=Cycle"},
    {JSON_STAR ", \"max_distortion\": 2.50, \"time_limit\": 1.5, \"seed\": 7, \"host\": \"cycle\"}",
     ""},
    {JSON_STAR ", \"max_distortion\": \"10/4\", \"work_limit\": null, \"seed\": 7}",
     "time_limit=1.5&host=cycle&seed=7"},
};

START_TEST(every_way_to_submit_gives_the_same_task) {
  job_task task = submitted(ways[_i].body, ways[_i].query);
  ck_assert(task.graph.names.count == 4 && task.graph.edge_count == 3);
  ck_assert(task.goal.max_distortion.num == 5 && task.goal.max_distortion.den == 2);
  ck_assert(task.goal.time_limit == 1.5 && task.goal.seed == 7 && task.goal.work_limit == 0);
  ck_assert(task.goal.host_kind == LOWDIST_CYCLE);
  task_free(&task);
}
END_TEST

static const struct {
  const char *query;
  double seconds;
} time_limits[] = {{"", 10},
                   {"work_limit=1e6", 0},
                   {"work_limit=5&time_limit=2", 2},
                   {"time_limit=1e300", 60},
                   {"time_limit=1e-300", 1e-9}};

START_TEST(the_time_limit_has_a_default_and_a_cap) {
  job_task task = submitted(STAR, time_limits[_i].query);
  ck_assert(task.goal.time_limit == time_limits[_i].seconds);
  task_free(&task);
}
END_TEST

static const refusal refusals[] = {
    {STAR, "timelimit=3", PROBLEM_UNKNOWN_OPTION, "Did you mean 'time_limit'?"},
    {STAR, "Max-Distortion=3", PROBLEM_UNKNOWN_OPTION, "Did you mean 'max_distortion'?"},
    {STAR, "\xFF\n=3", PROBLEM_UNKNOWN_OPTION, "'\\xFF\\n'"},
    {JSON_STAR ", \"wait\": 3}", "", PROBLEM_UNKNOWN_OPTION, "?wait=30"},
    {JSON_STAR ", \"sead\": 3}", "", PROBLEM_UNKNOWN_OPTION, "Did you mean 'seed'?"},
    {STAR, "time=3", PROBLEM_UNKNOWN_OPTION, "Did you mean 'time_limit'?"},
    {STAR, "distortion=3", PROBLEM_UNKNOWN_OPTION, "Did you mean 'max_distortion'?"},
    {STAR, "fromat=dot", PROBLEM_UNKNOWN_OPTION, "Did you mean 'format'?"},
    {STAR, "send=3", PROBLEM_UNKNOWN_OPTION, "Did you mean 'seed'?"},
    {STAR, "edges=3", PROBLEM_UNKNOWN_OPTION, "no option 'edges'. Use graph, host, "},
    {STAR, "colour=red", PROBLEM_UNKNOWN_OPTION, "callback_url or wait."},
    {STAR, "host=plane", PROBLEM_INVALID_OPTION, "not 'plane'. A graph"},
    {STAR, "max_distortion=0.99", PROBLEM_INVALID_OPTION, "at least 1"},
    {STAR, "max_distortion=3/0", PROBLEM_INVALID_OPTION, "not '3/0'"},
    {STAR, "max_distortion=1e30", PROBLEM_INVALID_OPTION, "18 digits"},
    {STAR, "time_limit=0", PROBLEM_INVALID_OPTION, "above 0"},
    {STAR, "time_limit=nan", PROBLEM_INVALID_OPTION, "not 'nan'"},
    {STAR, "work_limit=0", PROBLEM_INVALID_OPTION, "from 1"},
    {STAR, "seed=1.5", PROBLEM_INVALID_OPTION, "whole number"},
    {STAR, "seed=-1", PROBLEM_INVALID_OPTION, "whole number"},
    {STAR, "zeros=none", PROBLEM_INVALID_OPTION, "auto, distance or no-edge"},
    {STAR, "invert=maybe", PROBLEM_INVALID_OPTION, "true or false"},
    {JSON_STAR ", \"seed\": [1]}", "", PROBLEM_INVALID_OPTION, "single value"},
    {STAR, "seed=1&seed=2", PROBLEM_INVALID_REQUEST, "twice"},
    {JSON_STAR ", \"seed\": 1}", "seed=2", PROBLEM_INVALID_REQUEST, "twice"},
    {STAR, "graph=a b", PROBLEM_INVALID_REQUEST, "only one"},
    {"", "", PROBLEM_EMPTY_INPUT, "--data-binary"},
    {"", "graph=roads.csv", PROBLEM_INVALID_REQUEST, "put @ before"},
    {STAR, "host=circle", PROBLEM_INVALID_OPTION, "Did you mean 'cycle'?"},
    {STAR, "host_scale=2", PROBLEM_INVALID_OPTION, "for a host graph"},
    {STAR, "host=a b\nc d\n", PROBLEM_HOST_DISCONNECTED, "2 parts"},
    {"a b 1e-30\nb c 2e-30\n", "host=x y 1\ny z 1\n", PROBLEM_INVALID_LENGTH, "same unit"},
    {STAR, "order=a", PROBLEM_INVALID_EMBEDDING, "Give every one"},
};

START_TEST(a_bad_request_is_refused_with_its_cause) {
  submission accepted;
  problem error = {0};
  ck_assert(!api_try_submit(refusals[_i].body, refusals[_i].query, &accepted, &error));
  api_assert_refusal(&refusals[_i], &error);
  ck_assert_ptr_null(accepted.task.data);
}
END_TEST

static const struct {
  const char *body, *query, *path, *json;
} answers[] = {
    {"a b 0.1\nb c 0.2\n", "host=cycle", "result.circumference", "0.6"},
    {"a b 2e12\nb c 2e12\n", "", "result.embedding.2.position", "4000000000000"},
    {"a b 3e-40\nb c 3e-40\n", "", "result.embedding.1", "{'vertex':'b','position':3e-40}"},
    {STAR, "time_limit=100", "warnings.0.code", "'time_limit_lowered'"},
    {STAR, "host=cycle&seed= 4", "options", "{'host':'cycle','seed':'4'}"},
    {"a b 0.001\nb c 0.001\n", "host=x y 20\ny z 20\n", "result.distortion_exact", "'20000'"},
    {"a b 0.001\nb c 0.001\n", "host=x y 20\ny z 20\n&host_scale=1/10000", "result.distortion",
     "2"},
    {"a b 0.001\nb c 0.001\n", "host=x y 20\ny z 20\n&host_scale=free", "result.host_scale_exact",
     "'1/20000'"},
    {"a b 1e12\n", "host=x y 1e-8\n&host_scale=free", "result.host_scale", "1e20"},
    {"a b 2.5\nb c 2.5\n", "host=x y 2\ny z 2\n", "result.obstruction.reason",
     "'The host is too short: no two of its nodes are as far apart as 'a' and 'c'; they need "
     "host_scale=5/4 or more, and host_scale=free finds the best.'"},
    {STAR, "host=x y\ny z\n", "result.obstruction.reason",
     "'The host has 3 nodes for 4 vertices that need one each; use a larger host.'"},
};

START_TEST(answers_are_in_the_units_of_the_input) {
  api_job job = api_solve(answers[_i].body, answers[_i].query);
  json_t *shown = api_job_json(&job.view);
  api_assert_member(shown, answers[_i].path, answers[_i].json);
  json_decref(shown);
  api_job_free(&job);
}
END_TEST

Suite *test_suite(void) {
  Suite *suite = suite_create("request");
  TCase *tests = suite_add_case(suite, "request");
  tcase_add_loop_test(tests, every_way_to_submit_gives_the_same_task, 0, COUNT(ways));
  tcase_add_loop_test(tests, the_time_limit_has_a_default_and_a_cap, 0, COUNT(time_limits));
  tcase_add_loop_test(tests, a_bad_request_is_refused_with_its_cause, 0, COUNT(refusals));
  tcase_add_loop_test(tests, answers_are_in_the_units_of_the_input, 0, COUNT(answers));
  return suite;
}
