/* A request on its way through a route, as a chain of steps. A step runs on the loop and ends by
 * answering, or by naming work for another thread and the step to follow it. So one thread at a
 * time has the call. */
#ifndef SERVER_ROUTES_CALL_H
#define SERVER_ROUTES_CALL_H

#include "server/service.h"

typedef struct call call;
typedef void call_step(call *call);
/* Off the loop. It may not touch the exchange but for its body, and fails by setting call->error.
 */
typedef void call_work(call *call, store *store);

/* What a route wants of a stored job. Both functions run off the loop. */
typedef struct {
  bool (*needs_parts)(const call *call, const stored_job *job); /* its task and result */
  void (*render)(call *call, const job_view *job);              /* into call->out */
} job_reader;

struct call {
  service *service;
  exchange *exchange;
  const struct route *route;
  char owner[DIGEST_TEXT_SIZE];
  char id[JOB_ID_SIZE];
  problem error; /* PROBLEM_NONE unless the last work failed */
  buffer out;
  executor_name executor; /* of the last work */
  bool needs_heavy_executor;

  /* The query's parameters, then any multipart parts */
  request_field *fields;
  size_t field_count;
  const char *content_type;
  bool parts_added;

  /* Fetching and following a job */
  const job_reader *reader;
  call_step *fetched, *followed;
  job_status status; /* as last fetched */
  int64_t wait_ms, wait_until;
  bool last_fetch, known_unfinished;

  /* Each route's own */
  struct {
    const char *idempotency_key;
    char fingerprint[DIGEST_TEXT_SIZE];
    submission accepted;
    admission admission;
  } submit;
  job_listing listing;
  const result_form *form;
  bool forced, found;
  buffer last_progress;

  /* Private to call.c */
  call_work *work;
  call_step *then;
  message message;
  work_item work_item;
  write_order order;
  watch watch;
  uv_timer_t timer;
  bool has_timer, awaiting, woken, abandoned;
};

call *call_new(service *service, exchange *exchange, const struct route *route);
void call_free(call *call);

void call_off_loop(call *call, executor_name executor, call_work *work, call_step *then);
/* `work` runs in a transaction, perhaps twice. `then` follows the commit or its failure. */
void call_write(call *call, call_work *work, call_step *then);
/* Sets call->error unless the status is STORE_OK, and returns whether it is. */
bool call_check_store(call *call, store_status status);

/* From now on, notices about call->id stir the call. Do this before reading the job. */
void call_watch(call *call, bool every_change);
/* Goes on at the deadline or when stirred: at once if that has happened since the last wait. */
void call_await(call *call, int64_t deadline, call_step *then);
/* The client has left. */
void call_abandon(call *call);
/* Whether waiting has lost its point: the client has left, or the server is stopping. */
bool call_must_stop_waiting(const call *call);

static inline bool call_failed(const call *call) { return call->error.code != PROBLEM_NONE; }

void call_fail(call *call);
void call_set_no_job(call *call);
/* Answers with call->out as JSON, or with call->error. */
void call_answer(call *call, unsigned status);
void call_answer_ok(call *call);

#endif
