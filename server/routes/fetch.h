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

#endif
