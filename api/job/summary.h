/* What a job shows of its input, as the store keeps it: members of the job object, as JSON that
 * is ready to send. It is small, so a list of jobs need not read their tasks. */
#ifndef API_JOB_SUMMARY_H
#define API_JOB_SUMMARY_H

#include "api/base/buffer.h"
#include "api/base/problem.h"

void summary_encode(span members, buffer *out);
/* The members point into the blob. */
bool summary_decode(span blob, span *members, problem *error);

#endif
