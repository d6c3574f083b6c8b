#include "server/routes/call.h"

#include "server/base/clock.h"

#include <stdlib.h>

/* How long /readyz remembers that a job did not fit. */
enum { FULL_MS = 5000 };

static void continue_on_loop(message *message) {
  call *self = CONTAINER_OF(message, call, message);
  if (self->error.code == PROBLEM_STORE_FULL) {
    self->service->full_until = clock_steady_ms() + FULL_MS;
  }
  self->then(self);
}

static void run_work_item(work_item *work_item, store *store) {
  call *self = CONTAINER_OF(work_item, call, work_item);
  crash_suspect(self->exchange->id, 0);
  self->work(self, store);
  crash_suspect_nobody();
  mailbox_post(&self->service->mailbox, &self->message);
}

static void apply_order(write_order *order, store *store) {
  call *self = CONTAINER_OF(order, call, order);
  self->work(self, store);
}

static void finish_order(write_order *order, store_status status) {
  call *self = CONTAINER_OF(order, call, order);
  call_check_store(self, status);
  mailbox_post(&self->service->mailbox, &self->message);
}

static void end_wait(call *call) {
  call->awaiting = call->woken = false;
  if (call->has_timer) {
    uv_timer_stop(&call->timer);
  }
  call->then(call);
}

static void on_deadline(uv_timer_t *timer) { end_wait(CONTAINER_OF(timer, call, timer)); }

static void wake(watch *watch) {
  call *self = CONTAINER_OF(watch, call, watch);
  self->woken = true;
  if (self->awaiting) {
    end_wait(self);
  }
}

call *call_new(service *service, exchange *exchange, const struct route *route) {
  call *self = malloc(sizeof *self);
  if (self != NULL) {
    *self = (call){.service = service,
                   .exchange = exchange,
                   .route = route,
                   .message.handle = continue_on_loop,
                   .work_item.run = run_work_item,
                   .order = {.apply = apply_order, .done = finish_order},
                   .watch = {.id = self->id, .wake = wake}};
    list_init(&self->watch.link);
  }
  return self;
}

/* libuv uses a handle until its close callback, so a call that holds a timer is freed only
 * there. */
static void free_with_timer(uv_handle_t *timer) { free(CONTAINER_OF(timer, call, timer)); }

void call_free(call *call) {
  list_remove(&call->watch.link);
  buffer_free(&call->out);
  buffer_free(&call->last_progress);
  buffer_free(&call->listed_name);
  submission_free(&call->submit.accepted);
  free(call->fields);
  if (call->has_timer) {
    uv_close((uv_handle_t *)&call->timer, free_with_timer);
  } else {
    free(call);
  }
}

static void prepare(call *call, call_work *work, call_step *then) {
  call->error.code = PROBLEM_NONE;
  call->needs_heavy_executor = false;
  call->work = work;
  call->then = then;
}

static void hand_over(call *call, executor_name executor, job_lookup *lookup) {
  call->executor = executor;
  call->work_item.lookup = lookup;
  executor_add(call->service->executors[executor], &call->work_item);
}

void call_off_loop(call *call, executor_name executor, call_work *work, call_step *then) {
  prepare(call, work, then);
  hand_over(call, executor, NULL);
}

void call_look_up(call *call, call_work *work, call_step *then) {
  prepare(call, work, then);
  hand_over(call, EXECUTOR_QUICK, &call->lookup);
}

void call_write(call *call, call_work *work, call_step *then) {
  prepare(call, work, then);
  writer_submit(call->service->writer, &call->order);
}

bool call_check_reply_memory(call *call) {
  int64_t most = call->service->config.reply_memory;
  return metrics_get(&call->service->metrics, METRIC_REPLY_BYTES) < most ||
         problem_set(
             &call->error, PROBLEM_SERVER_BUSY,
             "Large answers that wait for their readers fill the %lld bytes that this server "
             "has for them (--reply-memory). Try again shortly.",
             (long long)most);
}

bool call_check_store(call *call, store_status status) {
  if (status == STORE_FULL) {
    return problem_set(&call->error, PROBLEM_STORE_FULL,
                       "The job store's disk is full. Stored jobs are safe. Delete some jobs or "
                       "free some space, then try again.");
  }
  return status == STORE_OK ||
         problem_set(&call->error, PROBLEM_STORE_UNAVAILABLE,
                     "The job store cannot be used just now; the server's log says why. Try again "
                     "shortly, with an Idempotency-Key if you are submitting.");
}

void call_watch(call *call, bool every_change) {
  list_remove(&call->watch.link);
  call->watch.every_change = every_change;
  watch_add(&call->service->watches, &call->watch);
}

void call_await(call *call, int64_t deadline, call_step *then) {
  int64_t wait_ms = deadline - clock_steady_ms();
  call->then = then;
  if (call->woken || wait_ms <= 0) {
    end_wait(call);
    return;
  }
  if (!call->has_timer) {
    uv_timer_init(&call->service->loop, &call->timer);
  }
  call->has_timer = call->awaiting = true;
  /* libuv counts from its cached time, in whole milliseconds. Refreshing that and adding one keeps
   * the timer from firing before the deadline. */
  uv_update_time(&call->service->loop);
  uv_timer_start(&call->timer, on_deadline, (uint64_t)wait_ms + 1, 0);
}

void call_abandon(call *call) {
  call->abandoned = true;
  wake(&call->watch);
}

bool call_must_stop_waiting(const call *call) {
  return call->abandoned || call->service->stop_deadline != 0;
}

void call_fail(call *call) {
  if (call->error.code == PROBLEM_INTERNAL_ERROR) {
    LOG(call->service->log, LOG_ERROR, "internal_error", LOG_TEXT("request_id", call->exchange->id),
        LOG_TEXT("detail", call->error.detail));
  }
  exchange_fail(call->exchange, &call->error);
}

void call_set_no_job(call *call) {
  problem_set(&call->error, PROBLEM_JOB_NOT_FOUND,
              "There is no job with this id. It may have been deleted, or have expired.");
}

void call_answer(call *call, unsigned status) {
  if (call_failed(call)) {
    call_fail(call);
    return;
  }
  buffer_add_char(&call->out, '\n');
  exchange_reply(call->exchange, status, "application/json", &call->out);
}

void call_answer_ok(call *call) { call_answer(call, 200); }
