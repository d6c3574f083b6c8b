/* Turns what the store keeps into what a client gets. Each function appends to `out`, and fails
 * only for want of memory or on a damaged blob. Those that read a task take time in proportion to
 * it. JSON comes on one line, and only render_result ends it. */
#ifndef API_RENDER_H
#define API_RENDER_H

#include "api/base/buffer.h"
#include "api/base/problem.h"
#include "api/output/forms.h"

#include <stdint.h>

/* The store may keep these numbers. */
typedef enum { JOB_QUEUED, JOB_RUNNING, JOB_SUCCEEDED, JOB_CANCELLED, JOB_FAILED } job_status;

/* "queued" and so on, by job_status, and then a NULL. */
extern const char *const job_status_names[];

typedef struct {
  const char *url; /* NULL for a job without a callback */
  bool is_pending;
  int64_t attempts, last_attempt_at;
  int64_t last_status;    /* of HTTP, or 0 */
  const char *last_error; /* NULL unless the last attempt that ended has failed */
} callback_view;

/* What a job lacks, or a call does not need, is zero. The status overrules a result's `stopped_by`,
 * so the store need not rewrite a result when it cancels a job or queues it again. */
typedef struct {
  const char *id;
  job_status status;
  int64_t created_at, started_at, finished_at; /* milliseconds since 1970 */
  span summary, task;                          /* from request_submit */
  span digest, result, proof;                  /* from solve_task */
  span error;                                  /* JOB_FAILED: a problem object, as JSON */
  callback_view callback;
} job_view;

/* The job object. Needs the summary and, if there is a result, that, its digest and the task. */
bool render_job(const job_view *job, buffer *out, problem *error);
/* The same without the embedding and any tree, for a callback. */
bool render_job_without_layout(const job_view *job, buffer *out, problem *error);
/* The job as a list shows it, without the embedding. Needs the summary and any digest. */
bool render_job_entry(const job_view *job, buffer *out, problem *error);
/* The data of a `progress` event. Needs the status and any digest. */
bool render_progress(const job_view *job, buffer *out, problem *error);

/* The result alone, as a whole file. Needs the status, the task and a result. It also fails if the
 * form needs a tree, and there is none. */
bool render_result(const job_view *job, const result_form *form, buffer *out, problem *error);
/* The proof's text, or a problem that says why there is none. Needs the id, status and digest too.
 */
bool render_proof(const job_view *job, buffer *out, problem *error);
/* The input as it was read. */
bool render_graph(span task, buffer *out, problem *error);

/* A problem object. Check out->failed. */
void render_problem(const problem *error, buffer *out);

#endif
