/* GET /v1/jobs/{id}/events. The job is read only when the client has taken all that came before, so
 * a slow reader skips steps and nothing piles up. */
#include "server/base/clock.h"
#include "server/routes/fetch.h"
#include "server/routes/routes.h"

/* Proxies close a connection that says nothing for long. */
enum { KEEP_ALIVE_MS = 10000, RETRY_MS = 1000 };

static bool done_needs_parts(const call *call, const stored_job *job) {
  (void)call;
  return job_has_ended(job->status) && job->result_size > 0;
}

static void render_events(call *call, const job_view *job) {
  buffer progress = {0};
  if (render_progress(job, &progress, &call->error) &&
      !span_equals(buffer_span(&progress), buffer_span(&call->last_progress))) {
    buffer_printf(&call->out, "event: progress\ndata: %s\n\n", progress.data);
  }
  buffer_free(&call->last_progress);
  call->last_progress = progress;
  if (!call_failed(call) && job_has_ended(job->status)) {
    buffer_add_string(&call->out, "event: done\ndata: ");
    render_job(job, &call->out, &call->error);
    buffer_add_string(&call->out, "\n\n");
  }
}

static const job_reader reader = {.needs_parts = done_needs_parts, .render = render_events};

/* After a transient error (503) the stream stays open, and the job is read again shortly. With
 * nothing to report it sends ":", a comment that keeps the connection alive. */
static void send_events(call *call) {
  bool transient = call_failed(call) && problem_status(call->error.code) == 503;
  if (call_failed(call)) {
    buffer_free(&call->out);
  }
  if (call_failed(call) && !transient) {
    buffer_add_string(&call->out, "event: error\ndata: ");
    render_problem(&call->error, &call->out);
    buffer_add_string(&call->out, "\n\n");
  } else if (call->out.size == 0) {
    buffer_add_string(&call->out, ":\n\n");
  }
  bool last = call_failed(call) ? !transient : job_has_ended(call->status);
  call->wait_until = clock_steady_ms() + (transient ? RETRY_MS : KEEP_ALIVE_MS);
  exchange_send(call->exchange, &call->out, last || call_must_stop_waiting(call));
}

static void fetch_again(call *call) { fetch_job(call, &reader, send_events); }

static void send_more(exchange *exchange) {
  call *self = exchange->state;
  if (self->out.size > 0) {
    send_events(self);
  } else {
    call_await(self, self->wait_until, fetch_again);
  }
}

static void open_stream(call *call) {
  if (call_failed(call)) {
    call_fail(call);
    return;
  }
  exchange_add_header(call->exchange, "X-Accel-Buffering", "no"); /* for nginx as a proxy */
  exchange_stream(call->exchange, "text/event-stream", send_more);
}

void route_events(call *call) {
  call_watch(call, true);
  fetch_job(call, &reader, open_stream);
}
