#include "server/routes/fetch.h"

#include "server/base/clock.h"

/* The largest job that a quick thread renders: about ten thousand vertices, or a few
 * milliseconds. In a slow form, a few dozen vertices take as long. */
enum { QUICK_JOB_BYTES = 256 << 10, QUICK_SLOW_FORM_BYTES = 2 << 10, RETRY_MS = 500 };

static void render_what_was_read(call *call, store *store) {
  (void)store;
  const job_lookup *lookup = &call->lookup;
  const stored_job *job = &lookup->job;
  if (call_check_store(call, lookup->status)) {
    size_t size = lookup->with_proof ? job->proof_size : job->task_size + job->result_size;
    call->status = job->status;
    if (job->serial == 0) {
      call_set_no_job(call);
    } else if (size > lookup->most_bytes && call->reader->needs_parts(call, job)) {
      call->needs_heavy_executor = true;
    } else {
      job_view view = stored_job_view(job);
      call->reader->render(call, &view);
    }
  }
  stored_job_free(&call->lookup.job);
}

static void read_and_render(call *call, store *store) {
  if (call_check_reply_memory(call)) {
    call->lookup.most_bytes = SIZE_MAX;
    store_look_up(store, (job_lookup *[]){&call->lookup}, 1);
    render_what_was_read(call, store);
  }
}

static void after_reading(call *call) {
  if (call->needs_heavy_executor) {
    call_off_loop(call, EXECUTOR_RENDER, read_and_render, after_reading);
  } else {
    call->fetched(call);
  }
}

void fetch_job(call *call, const job_reader *reader, call_step *then) {
  call->reader = reader;
  call->fetched = then;
  buffer_free(&call->out);
  size_t most = call->form && call->form->is_slow ? QUICK_SLOW_FORM_BYTES : QUICK_JOB_BYTES;
  call->lookup = (job_lookup){call->owner, call->id, reader->reads_proof, .most_bytes = most};
  call_look_up(call, render_what_was_read, after_reading);
}

static bool is_answer(const call *call, job_status status) {
  return call->last_fetch || job_has_ended(status);
}

static bool answer_needs_parts(const call *call, const stored_job *job) {
  return is_answer(call, job->status) && call->answer_reader->needs_parts(call, job);
}

static void render_answer(call *call, const job_view *job) {
  if (is_answer(call, job->status)) {
    call->answer_reader->render(call, job);
  }
}

static call_step fetch_answer;

static void after_fetching(call *call) {
  /* Once the job is known to exist, a wait outlasts an outage of the store. */
  bool outage =
      call->error.code == PROBLEM_STORE_UNAVAILABLE && call->known_unfinished && !call->last_fetch;
  if (outage) {
    int64_t retry = clock_steady_ms() + RETRY_MS;
    call_await(call, retry < call->wait_until ? retry : call->wait_until, fetch_answer);
  } else if (call_failed(call) || is_answer(call, call->status)) {
    call->followed(call);
  } else {
    call->known_unfinished = true;
    call_await(call, call->wait_until, fetch_answer);
  }
}

static void fetch_answer(call *call) {
  static const job_reader readers[] = {{answer_needs_parts, render_answer, false},
                                       {answer_needs_parts, render_answer, true}};
  call->last_fetch = clock_steady_ms() >= call->wait_until || call_must_stop_waiting(call);
  fetch_job(call, &readers[call->answer_reader->reads_proof], after_fetching);
}

void follow_job_with(call *call, const job_reader *reader, call_step *then) {
  call->answer_reader = reader;
  call->followed = then;
  call->wait_until = clock_steady_ms() + call->wait_ms;
  if (call->known_unfinished && !call_must_stop_waiting(call)) {
    call_await(call, call->wait_until, fetch_answer);
    return;
  }
  if (call->wait_ms > 0) {
    call_watch(call, false);
  }
  fetch_answer(call);
}

bool job_has_result(const call *call, const stored_job *job) {
  (void)call;
  return job->result_size > 0;
}

static void render_whole_job(call *call, const job_view *job) {
  render_job(job, &call->out, &call->error);
}

void follow_job(call *call, call_step *then) {
  static const job_reader reader = {.needs_parts = job_has_result, .render = render_whole_job};
  follow_job_with(call, &reader, then);
}
