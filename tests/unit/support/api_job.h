/* The way of a job through api/, for tests. Each call fails the test on an unexpected problem. */
#ifndef TESTS_API_JOB_H
#define TESTS_API_JOB_H

#include "api/render.h"
#include "api/request.h"
#include "api/solve_task.h"

#include <jansson.h>

typedef struct {
  submission stored;
  packed_result solved;
  job_view view;
} api_job;

/* `query` is "name=value&name=value", with nothing escaped. */
bool api_try_submit(const char *body, const char *query, submission *accepted, problem *error);
/* The answer, or NULL with `error` set. */
json_t *api_try_verify(const char *body, const char *query, problem *error);

/* A request, the problem that it must get, and some words of the detail. */
typedef struct {
  const char *body, *query;
  problem_code code;
  const char *words;
} refusal;

void api_assert_refusal(const refusal *expected, const problem *error);

api_job api_solve(const char *body, const char *query);
void api_job_free(api_job *job);

/* Parses and frees the text. */
json_t *api_parse(buffer *text);
json_t *api_job_json(const job_view *job);
/* Asserts that the member at a path such as "result.outcome" is this JSON, with ' for ". */
void api_assert_member(const json_t *root, const char *path, const char *expected);

#endif
