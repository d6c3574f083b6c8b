#include "server/callbacks/courier.h"

#include "server/base/clock.h"
#include "server/callbacks/sender.h"
#include "server/loop/executor.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

/* Each receiver has places of its own, so a slow one fills only those. */
enum { POSTS_PER_RECEIVER = 32, RENDERING_THREADS = 2, DRAIN_MS = 1000 };
/* The pause after a failure doubles from the first to the longest. */
enum { FIRST_PAUSE_MS = 1000, LONGEST_PAUSE_MS = 3600000, ERROR_SIZE = 160, HEADER_SIZE = 80 };

typedef struct {
  callback_demand demand; /* the writer's during a round */
  callback_try tries[POSTS_PER_RECEIVER];
  size_t under_way;
} receiver;

typedef struct {
  list link; /* in one of the courier's three lists */
  courier *courier;
  receiver *receiver;
  callback_try try;
  int64_t held_at;
  work_item rendering;
  message rendered;
  buffer url, body; /* no URL: the job is gone, or `error` says why */
  post post;
  callback_outcome outcome;
  char error[ERROR_SIZE];
} delivery;

struct courier {
  courier_settings settings;
  sender *sender;
  executor *renderer;
  uv_async_t wakeup;
  list under_way, ended;
  int64_t due_at, drain_deadline; /* the second is 0 until the drain */
  bool in_round, stopped;
  /* The writer's during a round */
  write_order round;
  message round_ended;
  store_status round_status;
  list recording;
  buffer held; /* a callback_try for each lease to extend */
  size_t receiver_count;
  receiver receivers[];
};

static delivery *delivery_of(list *link) { return CONTAINER_OF(link, delivery, link); }

static void delivery_free(delivery *unwanted) {
  list_remove(&unwanted->link);
  buffer_free(&unwanted->url);
  buffer_free(&unwanted->body);
  free(unwanted);
}

static void apply_round(write_order *order, store *store) {
  courier *self = CONTAINER_OF(order, courier, round);
  for (list *link = self->recording.next; link != &self->recording; link = link->next) {
    store_record_callback(store, &delivery_of(link)->try, &delivery_of(link)->outcome);
  }
  for (size_t at = 0; at < self->held.size; at += sizeof(callback_try)) {
    callback_try try;
    memcpy(&try, self->held.data + at, sizeof try);
    store_hold_callback(store, &try);
  }
  for (receiver *each = self->receivers; each < self->receivers + self->receiver_count; each++) {
    if (each->demand.most > 0) {
      store_claim_callbacks(store, &each->demand);
    }
  }
}

static void finish_round(write_order *order, store_status status) {
  courier *self = CONTAINER_OF(order, courier, round);
  self->round_status = status;
  mailbox_post(self->settings.mailbox, &self->round_ended);
}

static void start_round_if_due(courier *courier) {
  int64_t now = clock_steady_ms(), period = courier->settings.period_ms;
  bool draining = courier->drain_deadline != 0;
  if (courier->in_round || courier->stopped || now < courier->due_at ||
      (draining && list_empty(&courier->ended))) {
    return;
  }
  courier->in_round = true;
  courier->due_at = now + period;
  list_move_all(&courier->ended, &courier->recording);
  buffer_free(&courier->held);
  for (list *link = courier->under_way.next; link != &courier->under_way; link = link->next) {
    delivery *each = delivery_of(link);
    if (now - each->held_at >= period) {
      each->held_at = now;
      buffer_add(&courier->held, &each->try, sizeof each->try);
    }
  }
  for (size_t i = 0; i < courier->receiver_count; i++) {
    receiver *each = &courier->receivers[i];
    each->demand.most = draining ? 0 : POSTS_PER_RECEIVER - each->under_way;
    each->demand.count = 0;
  }
  writer_submit(courier->settings.writer, &courier->round);
}

static void hurry(courier *courier) {
  courier->due_at = 0;
  start_round_if_due(courier);
}

static int64_t pause_after(int64_t tries) {
  int64_t pause = FIRST_PAUSE_MS;
  while (--tries > 0 && pause < LONGEST_PAUSE_MS) {
    pause *= 2;
  }
  return pause < LONGEST_PAUSE_MS ? pause : LONGEST_PAUSE_MS;
}

static void end_delivery(delivery *self, long http_status) {
  bool delivered = http_status / 100 == 2;
  self->outcome = (callback_outcome){delivered, http_status, delivered ? NULL : self->error,
                                     .retry_ms = pause_after(self->try.number)};
  buffer_free(&self->body);
  self->receiver->under_way--;
  list_remove(&self->link);
  list_append(&self->courier->ended, &self->link);
  hurry(self->courier);
}

static void on_answer(post *post, long http_status, const char *cause) {
  delivery *self = CONTAINER_OF(post, delivery, post);
  if (http_status == 0) {
    snprintf(self->error, ERROR_SIZE, "No answer came: %s.", cause);
  } else {
    snprintf(self->error, ERROR_SIZE, "The receiver answered %ld%s.", http_status,
             http_status / 100 == 3 ? ", and redirects are not followed" : "");
  }
  end_delivery(self, http_status);
}

/* The id is the same in every try, so that a receiver can tell a repeat. */
static bool post_signed(delivery *self) {
  char id[sizeof "msg_" + JOB_ID_SIZE], timestamp[24], lines[3][HEADER_SIZE];
  snprintf(id, sizeof id, "msg_%s", self->try.id);
  snprintf(timestamp, sizeof timestamp, "%" PRId64, clock_wall_ms() / 1000);
  span body = buffer_span(&self->body);
  snprintf(lines[0], HEADER_SIZE, "webhook-id: %s", id);
  snprintf(lines[1], HEADER_SIZE, "webhook-timestamp: %s", timestamp);
  snprintf(lines[2], HEADER_SIZE, "webhook-signature: %s",
           signature_of(self->courier->settings.secret, id, timestamp, body).text);
  const char *const headers[] = {"Content-Type: application/json", lines[0], lines[1], lines[2],
                                 NULL};
  self->post.done = on_answer;
  return sender_post(self->courier->sender, &self->post, self->url.data, headers, body);
}

static void on_rendered(message *message) {
  delivery *self = CONTAINER_OF(message, delivery, rendered);
  if (self->courier->stopped) {
    return;
  }
  if (self->url.size == 0 && self->error[0] == '\0') {
    self->receiver->under_way--;
    delivery_free(self);
  } else if (self->url.size == 0) {
    end_delivery(self, 0);
  } else if (!post_signed(self)) {
    on_answer(&self->post, 0, "the server is out of memory");
  }
}

/* The address is checked again, since the list may have changed since the job was accepted. */
static void render(work_item *item, store *store) {
  delivery *self = CONTAINER_OF(item, delivery, rendering);
  stored_job job;
  problem error = {0};
  if (store_get(store, self->try.owner, self->try.id, SIZE_MAX, &job) != STORE_OK) {
    error.code = PROBLEM_STORE_UNAVAILABLE;
  } else if (job.callback.is_pending) {
    job_view view = stored_job_view(&job);
    if (destinations_admit(self->courier->settings.allowed, view.callback.url, &error) != NULL &&
        render_job_without_layout(&view, &self->body, &error)) {
      self->url = job.callback_url;
      job.callback_url = (buffer){0};
    }
  }
  if (error.code != PROBLEM_NONE) {
    snprintf(self->error, ERROR_SIZE, "Nothing was sent. %s.", problem_title(error.code));
  }
  stored_job_free(&job);
  mailbox_post(self->courier->settings.mailbox, &self->rendered);
}

/* Without memory, the callback comes due again after its lease. */
static void begin_delivery(courier *courier, receiver *receiver, const callback_try *try) {
  delivery *self = malloc(sizeof *self);
  if (self != NULL) {
    *self = (delivery){.courier = courier,
                       .receiver = receiver,
                       .try = *try,
                       .held_at = clock_steady_ms(),
                       .rendering.run = render,
                       .rendered.handle = on_rendered};
    receiver->under_way++;
    list_append(&courier->under_way, &self->link);
    executor_add(courier->renderer, &self->rendering);
  }
}

/* The URL's path and query are not logged, as they may hold a token. */
static void note_outcome(const courier_settings *settings, const delivery *ended) {
  static const struct {
    metric metric;
    log_level level;
    const char *event;
  } kinds[] = {{METRIC_CALLBACKS_DELIVERED, LOG_INFO, "callback_delivered"},
               {METRIC_CALLBACKS_RETRIED, LOG_WARNING, "callback_failed"},
               {METRIC_CALLBACKS_GIVEN_UP, LOG_ERROR, "callback_given_up"}};
  size_t kind = ended->outcome.delivered ? 0 : 1 + (size_t)ended->outcome.given_up;
  metrics_add(settings->metrics, kinds[kind].metric, 1);
  LOG(settings->log, kinds[kind].level, kinds[kind].event, LOG_TEXT("job_id", ended->try.id),
      LOG_TEXT("receiver", ended->receiver->demand.receiver),
      LOG_NUMBER("attempt", ended->try.number), LOG_TEXT("detail", ended->outcome.error));
}

static void on_round_ended(message *message) {
  courier *self = CONTAINER_OF(message, courier, round_ended);
  self->in_round = false;
  if (self->round_status != STORE_OK || self->stopped) {
    list_move_all(&self->recording, &self->ended);
    self->due_at = clock_steady_ms() + self->settings.period_ms;
    return;
  }
  for (list *link; (link = list_pop(&self->recording)) != NULL;) {
    note_outcome(&self->settings, delivery_of(link));
    delivery_free(delivery_of(link));
  }
  for (receiver *each = self->receivers; each < self->receivers + self->receiver_count; each++) {
    for (size_t i = 0; i < each->demand.count; i++) {
      begin_delivery(self, each, &each->tries[i]);
    }
  }
  start_round_if_due(self);
}

static void on_wakeup(uv_async_t *wakeup) { hurry(CONTAINER_OF(wakeup, courier, wakeup)); }

static void add_receiver(courier *courier, const char *name) {
  for (size_t i = 0; i < courier->receiver_count; i++) {
    if (strcmp(courier->receivers[i].demand.receiver, name) == 0) {
      return;
    }
  }
  receiver *added = &courier->receivers[courier->receiver_count++];
  added->demand = (callback_demand){.receiver = name, .tries = added->tries};
}

courier *courier_start(const courier_settings *settings) {
  courier *self = calloc(1, sizeof *self + settings->allowed->count * sizeof(receiver));
  if (self == NULL) {
    return NULL;
  }
  self->settings = *settings;
  self->round = (write_order){.apply = apply_round, .done = finish_round};
  self->round_ended.handle = on_round_ended;
  list_init(&self->under_way);
  list_init(&self->ended);
  list_init(&self->recording);
  for (size_t i = 0; i < settings->allowed->count; i++) {
    add_receiver(self, settings->allowed->items[i].receiver);
  }
  self->sender = sender_open(settings->loop);
  self->renderer = executor_start("callback", RENDERING_THREADS, true, settings->store);
  if (self->sender && self->renderer &&
      uv_async_init(settings->loop, &self->wakeup, on_wakeup) == 0) {
    return self;
  }
  executor_stop(self->renderer);
  if (self->sender != NULL) {
    sender_close(self->sender);
  }
  free(self);
  return NULL;
}

void courier_wake(courier *courier) {
  if (courier != NULL) {
    uv_async_send(&courier->wakeup);
  }
}

void courier_tick(courier *courier) {
  if (courier != NULL) {
    start_round_if_due(courier);
  }
}

void courier_drain(courier *courier) {
  if (courier != NULL) {
    courier->drain_deadline = clock_steady_ms() + DRAIN_MS;
  }
}

bool courier_is_drained(const courier *courier) {
  return courier == NULL || clock_steady_ms() >= courier->drain_deadline ||
         (!courier->in_round && list_empty(&courier->under_way) && list_empty(&courier->ended));
}

void courier_stop(courier *courier) {
  if (courier == NULL) {
    return;
  }
  courier->stopped = true;
  executor_stop(courier->renderer);
  for (list *link = courier->under_way.next; link != &courier->under_way; link = link->next) {
    sender_abort(courier->sender, &delivery_of(link)->post);
  }
  sender_close(courier->sender);
}

static void free_courier(uv_handle_t *wakeup) { free(CONTAINER_OF(wakeup, courier, wakeup)); }

void courier_close(courier *courier) {
  if (courier == NULL) {
    return;
  }
  list_move_all(&courier->under_way, &courier->ended);
  for (list *link; (link = list_pop(&courier->ended)) != NULL;) {
    delivery_free(delivery_of(link));
  }
  buffer_free(&courier->held);
  uv_close((uv_handle_t *)&courier->wakeup, free_courier);
}
