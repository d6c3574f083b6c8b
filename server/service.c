#include "server/service.h"

#include "core/lowdist.h"
#include "server/base/clock.h"
#include "server/base/random.h"
#include "server/base/thread.h"
#include "server/http/socket.h"
#include "server/memory_plan.h"
#include "server/routes/router.h"

#include <stdlib.h>
#include <unistd.h>

/* How long a stop waits for jobs and answers, and then for threads. Together they stay under the
 * ten seconds that Docker waits before it kills. */
enum { GRACE_MS = 8000, TEARDOWN_SECONDS = 1 };

/* Runs on the writer's thread for this process's commits, and on the monitor's for the rest. */
static void on_notice(void *context, notice_kind kind, const char *id) {
  service *self = context;
  pool_on_notice(self->pool, kind, id);
  if (kind == NOTICE_CALLBACK) {
    courier_wake(self->courier);
  }
  if (self->config.role == ROLE_SERVE) {
    watch_post(&self->watches, kind, id);
  }
}

static void begin_to_stop(service *service, int number) {
  LOG(service->log, LOG_INFO, "stopping", LOG_TEXT("signal", sigabbrev_np(number)));
  service->stop_deadline = clock_steady_ms() + GRACE_MS;
  pool_drain(service->pool);
  courier_drain(service->courier);
  if (service->http != NULL) {
    http_drain(service->http);
  }
  /* Every waiting request wakes, sees that the server is stopping, and answers. */
  watch_wake(&service->watches, NOTICE_LOST, "");
}

static void reload_keys(service *service) {
  problem error;
  if (service->config.api_keys_file == NULL) {
    return;
  }
  if (keys_load(&service->keys, service->config.api_keys_file, &error)) {
    LOG(service->log, LOG_INFO, "keys_reloaded", LOG_TEXT("file", service->config.api_keys_file));
  } else {
    LOG(service->log, LOG_ERROR, "keys_not_reloaded", LOG_TEXT("detail", error.detail));
  }
}

static void reload_secret(service *service) {
  problem error;
  if (service->courier == NULL) {
    return;
  }
  if (secret_load(&service->callback_secret, service->config.callback_secret_file, &error)) {
    LOG(service->log, LOG_INFO, "secret_reloaded", LOG_TEXT("detail", NULL));
  } else {
    LOG(service->log, LOG_ERROR, "secret_not_reloaded", LOG_TEXT("detail", error.detail));
  }
}

static void on_signal(uv_signal_t *handle, int number) {
  service *self = handle->data;
  if (number == SIGHUP) {
    reload_keys(self);
    reload_secret(self);
  } else if (self->stop_deadline == 0) {
    begin_to_stop(self, number);
  } else if (number == SIGINT) { /* a second Ctrl-C does not wait */
    self->stop_deadline = clock_steady_ms();
  }
}

static bool replies_are_done(const service *service) {
  return service->http == NULL || http_is_drained(service->http);
}

static void on_tick(uv_timer_t *tick) {
  service *self = tick->data;
  pool_tick(self->pool);
  maintenance_tick(&self->maintenance);
  courier_tick(self->courier);
  if (self->stop_deadline == 0) {
    return;
  }
  /* Without a store nothing can be handed back, and the leases will run out instead. */
  bool settled = (pool_is_drained(self->pool) && courier_is_drained(self->courier)) ||
                 monitor_store_is_down(self->monitor);
  if ((settled && replies_are_done(self)) || clock_steady_ms() >= self->stop_deadline) {
    uv_stop(&self->loop);
  }
}

static bool start_executors(service *service) {
  static const struct {
    const char *name;
    size_t threads;
  } executors[EXECUTOR_COUNT] = {{"quick", 3}, {"upload", 2}, {"render", 2}, {"verify", 2}};
  for (size_t i = 0; i < EXECUTOR_COUNT && service->config.role == ROLE_SERVE; i++) {
    service->executors[i] = executor_start(executors[i].name, executors[i].threads,
                                           i != EXECUTOR_QUICK, &service->store_settings);
    if (service->executors[i] == NULL) {
      return false;
    }
  }
  return true;
}

static bool start_courier(service *service) {
  const config *config = &service->config;
  if (config->callback_destinations.count == 0) {
    return true;
  }
  service->courier =
      courier_start(&(courier_settings){.allowed = &config->callback_destinations,
                                        .secret = &service->callback_secret,
                                        .store = &service->store_settings,
                                        .period_ms = lease_period_ms(config->lease_ms),
                                        .loop = &service->loop,
                                        .mailbox = &service->mailbox,
                                        .writer = service->writer,
                                        .log = service->log,
                                        .metrics = &service->metrics});
  return service->courier != NULL;
}

static bool start_solving(service *service, store *store, bool reachable,
                          const crash_report *crash) {
  const config *config = &service->config;
  store_listener listener = {on_notice, service};
  store_set_listener(store, listener);
  service->writer = writer_start(store, service->log, &service->metrics);
  if (service->writer == NULL || !start_courier(service)) {
    return false;
  }
  unsigned cores = thread_core_count();
  service->pool = pool_start(
      &(pool_settings){.workers = (size_t)config->workers,
                       .cores = config->workers < cores ? (unsigned)config->workers : cores,
                       .max_time = (double)config->max_time_ms / 1000,
                       .job_memory = (size_t)config->job_memory,
                       .max_proof = (size_t)config->max_proof,
                       .store = &service->store_settings,
                       .writer = service->writer,
                       .log = service->log,
                       .metrics = &service->metrics});
  if (service->pool == NULL) {
    return false;
  }
  maintenance_init(&service->maintenance,
                   &(maintenance_settings){.writer = service->writer,
                                           .pool = service->pool,
                                           .log = service->log,
                                           .metrics = &service->metrics,
                                           .lease_ms = config->lease_ms,
                                           .retention_ms = config->retention_ms,
                                           .crash = *crash});
  service->monitor = monitor_start(&service->store_settings, listener, service->log, reachable);
  return service->monitor != NULL;
}

static bool start_http(service *service, int socket) {
  const config *config = &service->config;
  service->loopback_only = socket_is_loopback(socket);
  local_names_read(&service->local_names);
  service->http = http_start(&service->loop,
                             &(http_settings){.listening_socket = socket,
                                              .max_connections = (size_t)config->max_connections,
                                              .max_body = (size_t)config->max_body,
                                              .upload_memory = (size_t)config->upload_memory,
                                              .timeout_ms = config->client_timeout_ms,
                                              .min_rate = config->min_rate,
                                              .handler = router_handler(service),
                                              .metrics = &service->metrics});
  return service->http != NULL;
}

static bool start_loop(service *service) {
  static const int numbers[] = {SIGTERM, SIGINT, SIGHUP};
  if (uv_loop_init(&service->loop) != 0 || !mailbox_open(&service->mailbox, &service->loop)) {
    return false;
  }
  watch_table_init(&service->watches, &service->mailbox);
  for (size_t i = 0; i < sizeof numbers / sizeof numbers[0]; i++) {
    service->signals[i].data = service;
    uv_signal_init(&service->loop, &service->signals[i]);
    uv_signal_start(&service->signals[i], on_signal, numbers[i]);
  }
  service->tick.data = service;
  uv_timer_init(&service->loop, &service->tick);
  return uv_timer_start(&service->tick, on_tick, 0, POOL_TICK_MS) == 0;
}

static void announce(const service *service, int socket, const char *store_kind) {
  char url[sizeof "http://" - 1 + ADDRESS_TEXT_SIZE] = "";
  if (socket >= 0) {
    socket_describe(socket, stpcpy(url, "http://"));
  }
  if (service->config.role == ROLE_SERVE && !service->loopback_only &&
      !keys_needed(&service->keys)) {
    LOG(service->log, LOG_WARNING, "no_api_keys",
        LOG_TEXT("detail", "Listening beyond loopback without API keys: whoever can reach this "
                           "address can see and delete every job. Set --api-keys-file."));
  }
  LOG(service->log, LOG_INFO, "started", LOG_TEXT("url", url), LOG_TEXT("version", LOWDIST_VERSION),
      LOG_TEXT("store", store_kind), LOG_NUMBER("workers", service->config.workers));
}

static void announce_limits(const service *service) {
  const config *config = &service->config;
  if (config->role == ROLE_WORKER) {
    LOG(service->log, LOG_INFO, "limits", LOG_NUMBER("container_memory", config->container_memory),
        LOG_NUMBER("job_memory", config->job_memory));
  } else {
    LOG(service->log, LOG_INFO, "limits", LOG_NUMBER("container_memory", config->container_memory),
        LOG_NUMBER("job_memory", config->job_memory), LOG_NUMBER("max_body", config->max_body),
        LOG_NUMBER("max_text", config->max_text), LOG_NUMBER("read_memory", config->read_memory),
        LOG_NUMBER("upload_memory", config->upload_memory),
        LOG_NUMBER("reply_memory", config->reply_memory),
        LOG_NUMBER("max_connections", config->max_connections));
  }
  double total = memory_plan_total(config);
  if (config->container_memory > 0 && total > (double)config->container_memory) {
    LOG(service->log, LOG_WARNING, "memory_overcommitted", LOG_NUMBER("bytes", total),
        LOG_TEXT("detail", "The limits add up to more than the container has, so the kernel may "
                           "kill this process. Lower --workers, --job-memory or the other limits "
                           "on memory, or leave them unset."));
  }
}

static int refuse_to_start(const service *service, int status, const char *what, const char *why) {
  char detail[2 * DETAIL_SIZE];
  snprintf(detail, sizeof detail, "%s%s", what, why);
  LOG(service->log, LOG_ERROR, "cannot_start", LOG_TEXT("detail", detail));
  return status;
}

/* A store that is only unreachable for now does not prevent the start: the monitor keeps trying, as
 * it does in any later outage. */
static int start_parts(service *service, int socket, const crash_report *crash) {
  store *store = store_new(&service->store_settings);
  if (store == NULL) {
    return refuse_to_start(service, EXIT_FAILURE, "out of memory", "");
  }
  const char *kind = store_kind(store);
  store_status status = store_connect(store);
  if (status != STORE_OK && status != STORE_UNAVAILABLE) {
    const char *location = service->config.store;
    bool may_hold_password = !store_location_is_file(location) || strpbrk(location, "@=");
    char what[DETAIL_SIZE];
    snprintf(what, sizeof what,
             "cannot use the store %s: ", may_hold_password ? "that --store names" : location);
    refuse_to_start(service, EXIT_FAILURE, what, store_error(store));
    store_free(store);
    return EXIT_FAILURE;
  }
  if (status == STORE_UNAVAILABLE) {
    LOG(service->log, LOG_ERROR, "store_unavailable", LOG_TEXT("detail", store_error(store)));
  }
  if (!start_loop(service) || !start_solving(service, store, status == STORE_OK, crash) ||
      !start_executors(service) || (socket >= 0 && !start_http(service, socket))) {
    refuse_to_start(service, EXIT_FAILURE, "out of memory, threads or file descriptors", "");
    log_flush(service->log);
    _exit(EXIT_FAILURE); /* threads may be running */
  }
  announce(service, socket, kind);
  announce_limits(service);
  return EXIT_SUCCESS;
}

static int start(service *service, char **argv, const crash_report *crash) {
  const config *config = &service->config;
  problem error;
  if (crash->signal != 0) {
    LOG(service->log, LOG_ERROR, "crashed", LOG_TEXT("signal", sigabbrev_np(crash->signal)),
        LOG_TEXT(crash->attempt > 0 ? "job_id" : "request_id", crash->id));
    log_flush(service->log); /* the job may crash again at once */
  }
  if (config->api_keys_file != NULL && !keys_load(&service->keys, config->api_keys_file, &error)) {
    return refuse_to_start(service, EXIT_USAGE, error.detail, "");
  }
  if (config->callback_secret_file != NULL &&
      !secret_load(&service->callback_secret, config->callback_secret_file, &error)) {
    return refuse_to_start(service, EXIT_USAGE, error.detail, "");
  }
  int socket = crash->listening_socket;
  if (socket < 0 && config->listen != NULL &&
      (socket = socket_listen(config->listen, &error)) < 0) {
    int status = error.code == PROBLEM_INVALID_OPTION ? EXIT_USAGE : EXIT_FAILURE;
    return refuse_to_start(service, status, error.detail, "");
  }
  crash_guard(argv, socket);
  return start_parts(service, socket, crash);
}

static void exit_now(int number) {
  (void)number;
  _exit(EXIT_SUCCESS);
}

/* Whatever was acknowledged is in the store by now, so a stuck thread is not waited for: the
 * process exits at once if work is unfinished, and by an alarm if the teardown hangs. */
static void stop(service *service) {
  bool clean = pool_is_drained(service->pool) && replies_are_done(service);
  LOG(service->log, clean ? LOG_INFO : LOG_WARNING, "stopped",
      LOG_TEXT("detail", clean ? NULL : "Some work was unfinished. Its jobs will run again."));
  log_flush(service->log);
  if (!clean) {
    exit_now(0);
  }
  signal(SIGALRM, exit_now);
  alarm(TEARDOWN_SECONDS);
  /* The order matters. The monitor and the solvers call the writer, so they stop before it. The
   * writer calls into the pool, so the pool is freed after it. The mailbox closes once no thread is
   * left to post to it. */
  for (size_t i = 0; i < EXECUTOR_COUNT; i++) {
    executor_stop(service->executors[i]);
  }
  courier_stop(service->courier);
  monitor_stop(service->monitor);
  pool_join(service->pool);
  writer_stop(service->writer);
  pool_free(service->pool);
  if (service->http != NULL) {
    http_stop(service->http);
  }
  mailbox_close(&service->mailbox);
  courier_close(service->courier);
  uv_close((uv_handle_t *)&service->tick, NULL);
  for (size_t i = 0; i < sizeof service->signals / sizeof service->signals[0]; i++) {
    uv_close((uv_handle_t *)&service->signals[i], NULL);
  }
  uv_run(&service->loop, UV_RUN_DEFAULT); /* libuv finishes closing handles on the loop */
  uv_loop_close(&service->loop);
  alarm(0);
}

int service_run(const config *config, char **argv) {
  crash_report crash = crash_inherit();
  signal(SIGPIPE, SIG_IGN);
  /* A write past the file size limit then fails with EFBIG, which counts as a full disk. */
  signal(SIGXFSZ, SIG_IGN);
  service *self = calloc(1, sizeof *self);
  logger *log = log_open(STDERR_FILENO, (log_level)config->log_level);
  int status = EXIT_FAILURE;
  if (self != NULL && log != NULL) {
    self->config = *config;
    self->log = log;
    self->store_settings =
        (store_settings){config->store, config->lease_ms, config->max_attempts, random_number()};
    status = start(self, argv, &crash);
    if (status == EXIT_SUCCESS) {
      uv_run(&self->loop, UV_RUN_DEFAULT);
      stop(self);
    }
    keys_free(&self->keys);
  } else {
    fputs("lowdist: out of memory or threads\n", stderr);
  }
  if (log != NULL) {
    log_close(log);
  }
  free(self);
  return status;
}
