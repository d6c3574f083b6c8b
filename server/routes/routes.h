/* The first step of each route. The caller is admitted, and the query is in call->fields. */
#ifndef SERVER_ROUTES_ROUTES_H
#define SERVER_ROUTES_ROUTES_H

#include "server/routes/call.h"

call_step route_submit, route_continue, route_verify;
call_step route_job, route_result, route_proof, route_graph, route_cancel, route_delete;
call_step route_events;
call_step route_list;
call_step route_health, route_ready, route_metrics_text, route_asset;

/* Checks of a request's head, so that a body that would be refused is never sent. */
bool check_submit(call *call);

#endif
