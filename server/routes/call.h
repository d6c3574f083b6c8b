/* A request on its way through a route, as a chain of steps. A step runs on the loop. It ends by
 * answering, by waiting (call_await), or by naming work for another thread and the step to follow
 * it. So one thread at a time has the call, and it needs no lock. While work runs, the loop only
 * reads `id` and uses the watch and its flags.
 *
 * The connection is suspended until the answer, so the call outlives its work even if the client
 * leaves. */
#ifndef SERVER_ROUTES_CALL_H
#define SERVER_ROUTES_CALL_H

#include "server/service.h"

_Static_assert((int)OWNER_SIZE == DIGEST_TEXT_SIZE, "an owner is a key's digest");

typedef struct call call;
typedef void call_step(call *call);
/* Runs on an executor or the writer. Of the exchange it may touch only the body. It fails by
 * setting call->error. */
typedef void call_work(call *call, store *store);

/* What a route wants of a stored job. Both functions run off the loop. */
typedef struct {
  bool (*needs_parts)(const call *call, const stored_job *job); /* its task and result */
  void (*render)(call *call, const job_view *job);              /* into call->out */
  bool reads_proof; /* the parts are its proof instead */
} job_reader;

struct call {
  service *service;
  exchange *exchange;
  const struct route *route;
  char owner[OWNER_SIZE];
  char id[JOB_ID_SIZE];
  problem error; /* PROBLEM_NONE unless the last work failed */
  buffer out;
  executor_name executor;    /* of the last work */
  bool needs_heavy_executor; /* the last work was too large for EXECUTOR_QUICK */

  /* The query's parameters, then any multipart parts */
  request_field *fields;
  size_t field_count;
  const char *content_type;
  bool parts_added;

  /* Fetching and following a job */
  job_lookup lookup;
  const job_reader *reader;
  const job_reader *answer_reader; /* what follow_job renders in the end */
  call_step *fetched, *followed;   /* the steps after fetch_job and after follow_job */
  int64_t wait_ms, wait_until;
  job_status status;     /* as last fetched */
  bool last_fetch;       /* the wait is over: answer with the job as it is */
  bool known_unfinished; /* see follow_job */

  /* Each of these belongs to one route */
  struct {
    const char *idempotency_key;
    char fingerprint[DIGEST_TEXT_SIZE];
    char continues[JOB_ID_SIZE]; /* or empty */
    const char *callback_receiver;
    submission accepted;
    admission admission;
  } submit;
  job_listing listing;
  buffer listed_name;
  const result_form *form;
  const result_form *form_without_tree; /* by Accept: the next best, or NULL */
  bool forced, found;                   /* for cancelling, and for deleting */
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

/* Runs `work` on one of the executor's threads, and then `then` on the loop. */
void call_off_loop(call *call, executor_name executor, call_work *work, call_step *then);
/* The same on a quick thread, which first does call->lookup. */
void call_look_up(call *call, call_work *work, call_step *then);
/* Runs `work` in a transaction on the writer's thread, perhaps twice (see write_order). `then` runs
 * on the loop after the commit or its failure. */
void call_write(call *call, call_work *work, call_step *then);
/* Sets call->error unless the status is STORE_OK, and returns whether it is. */
bool call_check_store(call *call, store_status status);
/* The same for whether there is room for another large answer. */
bool call_check_reply_memory(call *call);

/* From now on, notices about call->id wake the call. Do this before reading the job, or a change
 * between the read and the wait would be missed. */
void call_watch(call *call, bool every_change);
/* Runs `then` at the deadline or when the call is woken. If it has been woken since the last wait,
 * `then` runs at once. */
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
