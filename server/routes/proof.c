/* GET /v1/jobs/{id}/proof. */
#include "api/assets.h"
#include "server/routes/fetch.h"
#include "server/routes/parameters.h"
#include "server/routes/routes.h"

static bool has_proof(const call *call, const stored_job *job) {
  (void)call;
  return job->proof_size > 0;
}

static void render_text(call *call, const job_view *job) {
  render_proof(job, &call->out, &call->error);
}

static void answer_with_proof(call *call) {
  if (call_failed(call)) {
    call_fail(call);
    return;
  }
  exchange_add_header(call->exchange, "Content-Security-Policy", CONTENT_SECURITY_POLICY);
  exchange_reply(call->exchange, 200, "text/plain; charset=utf-8", &call->out);
}

void route_proof(call *call) {
  static const job_reader reader = {has_proof, render_text, .reads_proof = true};
  parameters_read_preference(call);
  if (parameters_take_wait(call)) {
    follow_job_with(call, &reader, answer_with_proof);
  } else {
    call_fail(call);
  }
}
