/* What a job shows of its input, as the store keeps it: members of the job object, as JSON that
 * is ready to send. It is small, so a list of jobs need not read their tasks. */
#ifndef API_JOB_SUMMARY_H
#define API_JOB_SUMMARY_H

#include "api/base/buffer.h"
#include "api/base/problem.h"

typedef struct {
  span input;  /* graph, options and the like, and last the warnings */
  span labels; /* name, metadata and continues. Empty may stand for three nulls */
} job_summary;

void summary_encode(job_summary summary, buffer *out);
/* The members point into the blob, or into static storage. Neither is empty. */
bool summary_decode(span blob, job_summary *summary, problem *error);

#endif
