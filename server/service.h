/* The running process of `serve` or `worker`: its parts, their start and their end.
 *
 * "The loop" is the libuv event loop on the main thread. It does all HTTP, signals and timers, and
 * never waits for the store: executors read from it, and the writer writes to it. */
#ifndef SERVER_SERVICE_H
#define SERVER_SERVICE_H

#include "server/callbacks/courier.h"
#include "server/config.h"
#include "server/http/host_names.h"
#include "server/http/http.h"
#include "server/http/keys.h"
#include "server/loop/executor.h"
#include "server/loop/watch.h"
#include "server/pool/maintenance.h"
#include "server/store/monitor.h"

typedef enum {
  EXECUTOR_QUICK,  /* lookups, and reading and rendering what is small */
  EXECUTOR_UPLOAD, /* reading large inputs */
  EXECUTOR_RENDER, /* large answers */
  EXECUTOR_VERIFY, /* POST /v1/verify */
  EXECUTOR_COUNT
} executor_name;

typedef struct {
  config config;
  store_settings store_settings;
  logger *log;
  metrics metrics;
  key_ring keys; /* used on the loop only, so a reload needs no lock */
  bool loopback_only;
  local_names local_names;
  uv_loop_t loop;
  uv_timer_t tick;
  uv_signal_t signals[3];
  mailbox mailbox;
  watch_table watches;
  writer *writer;
  pool *pool;
  monitor *monitor;
  maintenance maintenance;
  signing_secret callback_secret;
  courier *courier;                    /* NULL without --callback-allow */
  executor *executors[EXECUTOR_COUNT]; /* NULL in a worker */
  http_server *http;                   /* NULL for a worker that does not listen */
  int64_t full_until;                  /* /readyz reports a full disk until then */
  int64_t stop_deadline;               /* 0 until a signal asks for the end */
} service;

/* Runs until SIGTERM or SIGINT, and returns the exit status. `argv` is main's. */
int service_run(const config *config, char **argv);

#endif
