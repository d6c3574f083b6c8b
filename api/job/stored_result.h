/* A solver's result as the store keeps it. A digest is the result's first part: the outcome, the
 * bounds and the effort, without any vertex. Both hold a proof's size and bound, but not its text.
 */
#ifndef API_JOB_STORED_RESULT_H
#define API_JOB_STORED_RESULT_H

#include "api/job/task.h"

/* What a result says of its proof until the last one. If it stays the last, the job was stopped. */
lowdist_proof proof_to_come(const job_task *task);

void digest_encode(const lowdist_result *result, buffer *out);
/* The result owns no memory. */
bool digest_decode(span blob, lowdist_result *result, problem *error);

void result_encode(const job_task *task, const lowdist_result *result, buffer *out);
/* Checks that each vertex and node is one of the task's. Free the result whatever this returns. */
bool result_decode(span blob, const job_task *task, lowdist_result *result, problem *error);
/* The same, as the start of a new search: without its proof, or a lower bound that may be false. */
bool result_decode_as_start(span blob, const job_task *task, lowdist_result *result,
                            problem *error);
/* Earlier releases stored no mean stretch. This measures it, if the task is small. */
void result_add_missing_mean(const job_task *task, lowdist_result *result);

#endif
