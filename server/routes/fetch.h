/* Reading and rendering the job call->id. */
#ifndef SERVER_ROUTES_FETCH_H
#define SERVER_ROUTES_FETCH_H

#include "server/routes/call.h"

/* Renders the job as it is now, on an executor that suits its size, and sets call->status. */
void fetch_job(call *call, const job_reader *reader, call_step *then);
/* Renders the job object when the job has ended, or as it is after call->wait_ms. A caller that has
 * called call_watch, and has since found the job unfinished, may set call->known_unfinished to save
 * the first read. */
void follow_job(call *call, call_step *then);
/* The same with another answer than the job object. */
void follow_job_with(call *call, const job_reader *reader, call_step *then);
/* A reader's `needs_parts`, for an answer that needs them only with a result. */
bool job_has_result(const call *call, const stored_job *job);

#endif
