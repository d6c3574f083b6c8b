/* What a caller sends: checked, and turned into a task to store or an answer to send. Both calls
 * take time in proportion to the input, so keep them off an event loop. */
#ifndef API_REQUEST_H
#define API_REQUEST_H

#include "api/base/buffer.h"
#include "api/base/problem.h"
#include "api/render.h"
#include "api/request/job_request.h"

#define DEFAULT_MAX_TIME 3600
/* A server measures while its client waits, and cannot be told to stop. */
#define LONGEST_SERVED_SECONDS 30

/* Blobs for the store to keep as they are. Later versions will always read them. */
typedef struct {
  buffer task;    /* the graph as it was read, and the options: all that a worker needs */
  buffer summary; /* small: what a job shows of its input */
  /* Of a job that continues another with a result: that result, as its own first one. Under a
   * work_limit it is also the origin, from which every attempt starts. */
  buffer result, digest;
  bool keeps_origin;
  buffer name, callback_url; /* text. `data` is NULL if there is none */
} submission;

/* Fills `accepted`, which needs no initial value, or sets `error` and leaves it zeroed. */
bool request_submit(const job_request *request, const request_limits *limits, submission *accepted,
                    problem *error);
/* The same for a job that continues `ended`, of which it needs the id, summary, task and result. */
bool request_continue(const job_request *request, const request_limits *limits,
                      const job_view *ended, submission *accepted, problem *error);
void submission_free(submission *accepted);

/* Measures the caller's own embedding and appends the answer as JSON. */
bool request_verify(const job_request *request, const request_limits *limits, buffer *out,
                    problem *error);

#endif
