#include "server/store/monitor.h"

#include "server/base/clock.h"
#include "server/base/thread.h"

#include <stdlib.h>

enum { RETRY_MS = 100, STALE_MS = 2000 };

struct monitor {
  store *store;
  logger *log;
  pthread_t thread;
  _Atomic bool down, stopping;
  _Atomic int64_t answered_at;
};

static void *listen_to_store(void *argument) {
  monitor *monitor = argument;
  for (store_status before = monitor->down ? STORE_UNAVAILABLE : STORE_OK; !monitor->stopping;) {
    store_status status = store_listen(monitor->store);
    if (status == STORE_OK) {
      monitor->answered_at = clock_steady_ms();
    }
    monitor->down = status != STORE_OK;
    if (status != before) {
      LOG(monitor->log, monitor->down ? LOG_ERROR : LOG_INFO,
          monitor->down ? "store_unavailable" : "store_available",
          LOG_TEXT("detail", monitor->down ? store_error(monitor->store) : NULL));
    }
    before = status;
    if (monitor->down) {
      clock_sleep_ms(RETRY_MS);
    }
  }
  return NULL;
}

monitor *monitor_start(const store_settings *settings, store_listener listener, logger *log,
                       bool reachable) {
  monitor *monitor = calloc(1, sizeof *monitor);
  store *store = store_new(settings);
  if (monitor != NULL && store != NULL) {
    store_set_listener(store, listener);
    monitor->store = store;
    monitor->log = log;
    monitor->down = !reachable;
    monitor->answered_at = clock_steady_ms();
    if (thread_start(&monitor->thread, "monitor", listen_to_store, monitor)) {
      return monitor;
    }
  }
  store_free(store);
  free(monitor);
  return NULL;
}

bool monitor_store_is_down(const monitor *monitor) { return monitor->down; }

bool monitor_store_is_up(const monitor *monitor) {
  return !monitor->down && clock_steady_ms() - monitor->answered_at < STALE_MS;
}

void monitor_stop(monitor *monitor) {
  if (monitor != NULL) {
    monitor->stopping = true;
    pthread_join(monitor->thread, NULL);
    store_free(monitor->store);
    free(monitor);
  }
}
