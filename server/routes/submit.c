/* POST /v1/jobs, /v1/jobs/{id}/continue and /v1/verify. */
#include "server/base/random.h"
#include "server/routes/fetch.h"
#include "server/routes/parameters.h"
#include "server/routes/routes.h"

#include <endian.h>
#include <nettle/sha2.h>
#include <stdlib.h>

enum { MOST_KEY_BYTES = 255, LARGE_UPLOAD_BYTES = 1 << 20 };
/* The limits for reading on a quick thread. A small body can expand to far more, as with gzip. It
 * then exceeds these limits, and is read again on an upload thread with the real ones. A matrix has
 * a byte for each pair, so none that fits the text is taken for a sparse one by the lower limit. */
enum { QUICK_BODY_BYTES = 128 << 10, QUICK_TEXT_BYTES = 128 << 10, QUICK_ITEMS = QUICK_TEXT_BYTES };
#define QUICK_START_SECONDS 0.02

static bool refuse_for_queue(call *call) {
  return problem_set(&call->error, PROBLEM_QUEUE_FULL,
                     "The queue is at its limit of %lld jobs (--max-queued). Try again shortly.",
                     (long long)call->service->config.max_queued);
}

static void refuse_for_share(call *call) {
  problem_set(&call->error, PROBLEM_QUEUE_FULL,
              "This key has as many jobs waiting as one may, %lld (--max-queued-per-key). Try "
              "again when some have started.",
              (long long)call->service->config.max_queued_per_key);
}

/* Refuses a large upload before it is sent, if the disk or the queue is full. The figures are from
 * the last round of maintenance, about a second old at most; store_add makes the real check. */
static bool has_room_for_upload(call *call) {
  const service *service = call->service;
  const char *length = exchange_header(call->exchange, "Content-Length");
  if (length == NULL || strtoull(length, NULL, 10) <= LARGE_UPLOAD_BYTES) {
    return true;
  }
  return call_check_store(call, service->maintenance.disk_full ? STORE_FULL : STORE_OK) &&
         (metrics_get(&service->metrics, METRIC_QUEUED) < service->config.max_queued ||
          refuse_for_queue(call));
}

bool check_submit(call *call) {
  const char *key = exchange_header(call->exchange, "Idempotency-Key");
  size_t size = 0;
  while (key != NULL && key[size] >= ' ' && key[size] <= '~') {
    size++;
  }
  if (key != NULL && (size == 0 || size > MOST_KEY_BYTES || key[size] != '\0')) {
    return problem_set(&call->error, PROBLEM_INVALID_REQUEST,
                       "An Idempotency-Key must be 1 to %d printable ASCII characters.",
                       MOST_KEY_BYTES);
  }
  call->submit.idempotency_key = key;
  /* A request with a key may be a retry, which must get its job even if the queue or disk is
   * full. */
  return parameters_read_body_headers(call) && (key != NULL || has_room_for_upload(call));
}

static void hash_text(struct sha256_ctx *hash, span text) {
  uint64_t size = htole64(text.size);
  sha256_update(hash, sizeof size, (const uint8_t *)&size);
  sha256_update(hash, text.size, (const uint8_t *)text.start);
}

static int compare_names(const void *left, const void *right) {
  span a = ((const request_field *)left)->name, b = ((const request_field *)right)->name;
  return a.size != b.size ? (a.size > b.size) - (a.size < b.size)
                          : memcmp(a.start, b.start, a.size);
}

/* A digest by which a retry is told from another request with the same Idempotency-Key. It ignores
 * `wait`, the multipart boundary and the order of the parameters. Stored jobs hold it, so the
 * recipe must never change. */
static void take_fingerprint(call *call, span body) {
  struct sha256_ctx hash;
  sha256_init(&hash);
  if (call->submit.continues[0] != '\0') {
    hash_text(&hash, span_of(call->submit.continues));
  }
  hash_text(&hash, body);
  if (call->field_count > 1) {
    qsort(call->fields, call->field_count, sizeof *call->fields, compare_names);
  }
  for (size_t i = 0; i < call->field_count; i++) {
    hash_text(&hash, call->fields[i].name);
    hash_text(&hash, call->fields[i].value);
  }
  digest_to_text(&hash, call->submit.fingerprint);
}

static void lower(size_t *limit, size_t most) {
  if (*limit > most) {
    *limit = most;
  }
}

static bool read_ended_job(call *call, store *store, const job_request *request,
                           const request_limits *limits) {
  size_t most = call->executor == EXECUTOR_QUICK ? QUICK_BODY_BYTES : SIZE_MAX;
  stored_job job;
  if (!call_check_store(call, store_get(store, call->owner, call->submit.continues, most, &job))) {
    stored_job_free(&job);
    return false;
  }
  job_view view = stored_job_view(&job);
  if (job.serial == 0) {
    call_set_no_job(call);
  } else if (!job_has_ended(job.status)) {
    problem_set(&call->error, PROBLEM_JOB_NOT_ENDED,
                "The job is still %s. Wait for its end with GET /v1/jobs/%s?wait=30, or cancel it, "
                "and then continue it.",
                job_status_names[job.status], job.id);
  } else if (job.task_size + job.result_size > most) {
    problem_set(&call->error, PROBLEM_INPUT_TOO_LARGE, "The job is too large for a quick thread.");
  } else {
    request_continue(request, limits, &view, &call->submit.accepted, &call->error);
  }
  stored_job_free(&job);
  return !call_failed(call);
}

static bool accept_request(call *call, store *store, const job_request *request,
                           const request_limits *limits) {
  submission *accepted = &call->submit.accepted;
  if (call->submit.continues[0] != '\0'
          ? !read_ended_job(call, store, request, limits)
          : !request_submit(request, limits, accepted, &call->error)) {
    return false;
  }
  if (accepted->callback_url.data != NULL) {
    call->submit.callback_receiver = destinations_admit(
        &call->service->config.callback_destinations, accepted->callback_url.data, &call->error);
  }
  return !call_failed(call);
}

static void read_input(call *call, store *store) {
  request_limits limits = config_request_limits(&call->service->config);
  limits.start_seconds = LONGEST_SERVED_SECONDS;
  if (call->executor == EXECUTOR_QUICK) {
    limits.start_seconds = QUICK_START_SECONDS;
    lower(&limits.read.bytes, QUICK_TEXT_BYTES);
    lower(&limits.read.vertices, QUICK_ITEMS);
    lower(&limits.read.edges, QUICK_ITEMS);
    lower(&limits.read.expansion, QUICK_ITEMS);
  }
  job_request request;
  if (parameters_as_request(call, &request) && accept_request(call, store, &request, &limits) &&
      call->submit.idempotency_key != NULL) {
    take_fingerprint(call, request.body);
  }
  call->needs_heavy_executor =
      call->executor == EXECUTOR_QUICK && call->error.code == PROBLEM_INPUT_TOO_LARGE;
  if (!call->needs_heavy_executor) {
    buffer_free(&call->exchange->body);
  }
}

static void add_job(call *call, store *store) {
  const char *key = call->submit.idempotency_key;
  const submission *accepted = &call->submit.accepted;
  const config *config = &call->service->config;
  store_add(
      store,
      &(new_job){.id = call->id,
                 .owner = call->owner,
                 .idempotency_key = key,
                 .fingerprint = key ? call->submit.fingerprint : NULL,
                 .name = accepted->name.data,
                 .callback_url = accepted->callback_url.data,
                 .callback_receiver = call->submit.callback_receiver,
                 .summary = buffer_span(&accepted->summary),
                 .task = buffer_span(&accepted->task),
                 .result = buffer_span(&accepted->result),
                 .digest = buffer_span(&accepted->digest),
                 .origin = accepted->keeps_origin ? buffer_span(&accepted->result) : (span){0},
                 .max_queued = config->max_queued,
                 .max_queued_per_key = config->max_queued_per_key},
      &call->submit.admission);
}

static void answer_with_job(call *call) {
  char location[sizeof "/v1/jobs/" + JOB_ID_SIZE];
  if (!call_failed(call)) {
    snprintf(location, sizeof location, "/v1/jobs/%s", call->id);
    exchange_add_header(call->exchange, "Location", location);
  }
  call_answer(call, job_has_ended(call->status) ? 200 : 202);
}

static void answer_as_added(call *call) {
  job_view job = {.id = call->id,
                  .status = JOB_QUEUED,
                  .created_at = call->submit.admission.created_at,
                  .summary = buffer_span(&call->submit.accepted.summary),
                  .callback = {call->submit.accepted.callback_url.data, .is_pending = true}};
  call->error.code = PROBLEM_NONE;
  call->status = JOB_QUEUED;
  buffer_free(&call->out);
  render_job(&job, &call->out, &call->error);
  answer_with_job(call);
}

/* The job is stored, so the caller must get its id even if it cannot be read just now. */
static void answer_after_waiting(call *call) {
  if (call_failed(call) && call->error.code != PROBLEM_JOB_NOT_FOUND) {
    answer_as_added(call);
  } else {
    answer_with_job(call);
  }
}

static void after_adding(call *call) {
  bool has_result = call->submit.accepted.result.size > 0;
  buffer_free(&call->submit.accepted.task);
  buffer_free(&call->submit.accepted.result);
  exchange_set_upload_bytes(call->exchange, 0);
  const admission *admission = &call->submit.admission;
  if (!call_failed(call) && admission->verdict == JOB_ADDED) {
    metrics_add(&call->service->metrics, METRIC_SUBMITTED, 1);
    call->known_unfinished = true;
    if (call->wait_ms > 0 || has_result) {
      follow_job(call, answer_after_waiting);
    } else {
      answer_as_added(call);
    }
    return;
  }
  if (!call_failed(call) && admission->verdict == JOB_ADDED_BEFORE) {
    memcpy(call->id, admission->id, JOB_ID_SIZE);
    exchange_add_header(call->exchange, "Idempotent-Replayed", "true");
    follow_job(call, answer_with_job);
    return;
  }
  if (!call_failed(call) && admission->verdict == JOB_KEY_TAKEN) {
    problem_set(&call->error, PROBLEM_IDEMPOTENCY_CONFLICT,
                "This Idempotency-Key was used with another body or other options. Repeat that "
                "request exactly, or use a new key.");
  } else if (!call_failed(call) && admission->verdict == JOB_SHARE_FULL) {
    refuse_for_share(call);
  } else if (!call_failed(call)) {
    refuse_for_queue(call);
  }
  call->id[0] = '\0'; /* no job has this id, so keep it out of the log */
  call_fail(call);
}

static void after_reading(call *call) {
  if (call->needs_heavy_executor) {
    call_off_loop(call, EXECUTOR_UPLOAD, read_input, after_reading);
    return;
  }
  exchange_set_upload_bytes(call->exchange, call->submit.accepted.task.size);
  if (!call_failed(call) && !random_job_id(call->id)) {
    problem_set(&call->error, PROBLEM_INTERNAL_ERROR, "The kernel gives no random numbers.");
  }
  if (call_failed(call)) {
    call_fail(call);
    return;
  }
  /* The watch starts before the job exists, so that the end of even the quickest job is not
   * missed. */
  call_watch(call, false);
  call_write(call, add_job, after_adding);
}

void route_submit(call *call) {
  parameters_read_preference(call);
  call_off_loop(call,
                call->exchange->body.size <= QUICK_BODY_BYTES ? EXECUTOR_QUICK : EXECUTOR_UPLOAD,
                read_input, after_reading);
}

void route_continue(call *call) {
  memcpy(call->submit.continues, call->id, JOB_ID_SIZE);
  route_submit(call);
}

static void verify(call *call, store *store) {
  (void)store;
  request_limits limits = config_request_limits(&call->service->config);
  job_request request;
  if (parameters_as_request(call, &request)) {
    request_verify(&request, &limits, &call->out, &call->error);
  }
  buffer_free(&call->exchange->body);
}

void route_verify(call *call) { call_off_loop(call, EXECUTOR_VERIFY, verify, call_answer_ok); }
