#include "server/pool/leases.h"

#include "server/base/clock.h"
#include "server/base/thread.h"

#include <stdlib.h>

enum { MOST_PERIOD_MS = 1000, RETRY_MS = 100 };

struct lease_keeper {
  store *store;
  int64_t period_ms;
  lease_lister *list;
  void *context;
  pthread_t thread;
  pthread_mutex_t lock;
  pthread_cond_t told_to_stop;
  bool stopping;
};

int64_t lease_period_ms(int64_t lease_ms) {
  int64_t period = lease_ms / ROUNDS_PER_LEASE;
  return period < MOST_PERIOD_MS ? period : MOST_PERIOD_MS;
}

/* A renewal that a crash of the database loses is made up for by the grace after an outage. The
 * monitor and the writer report failures. */
static bool renew(lease_keeper *keeper) {
  buffer leases = {0};
  keeper->list(keeper->context, &leases);
  if (leases.size == 0) {
    return !leases.failed;
  }
  store_begin(keeper->store);
  store_skip_flush(keeper->store);
  for (size_t at = 0; at < leases.size; at += sizeof(lease)) {
    lease held;
    memcpy(&held, leases.data + at, sizeof held);
    store_renew(keeper->store, &held.claim, held.spent_us);
  }
  buffer_free(&leases);
  return store_commit(keeper->store) == STORE_OK;
}

static bool rest_until(lease_keeper *keeper, int64_t deadline) {
  pthread_mutex_lock(&keeper->lock);
  while (!keeper->stopping && clock_wait_until(&keeper->told_to_stop, &keeper->lock, deadline)) {
  }
  bool goes_on = !keeper->stopping;
  pthread_mutex_unlock(&keeper->lock);
  return goes_on;
}

static void *keep_leases(void *argument) {
  lease_keeper *keeper = argument;
  /* On a slow line, connecting takes several round trips, which the first lease could not spare. */
  store_connect(keeper->store);
  for (int64_t due = 0; rest_until(keeper, due);) {
    due = clock_steady_ms() + keeper->period_ms;
    if (!renew(keeper)) {
      due = clock_steady_ms() + RETRY_MS;
    }
  }
  return NULL;
}

lease_keeper *lease_keeper_start(const store_settings *settings, lease_lister *list,
                                 void *context) {
  lease_keeper *keeper = calloc(1, sizeof *keeper);
  store *store = store_new(settings);
  if (keeper != NULL && store != NULL) {
    *keeper = (lease_keeper){store, lease_period_ms(settings->lease_ms), list, .context = context};
    pthread_mutex_init(&keeper->lock, NULL);
    pthread_cond_init(&keeper->told_to_stop, NULL);
    if (thread_start(&keeper->thread, "leases", keep_leases, keeper)) {
      return keeper;
    }
  }
  store_free(store);
  free(keeper);
  return NULL;
}

void lease_keeper_stop(lease_keeper *keeper) {
  if (keeper == NULL) {
    return;
  }
  pthread_mutex_lock(&keeper->lock);
  keeper->stopping = true;
  pthread_mutex_unlock(&keeper->lock);
  pthread_cond_signal(&keeper->told_to_stop);
  pthread_join(keeper->thread, NULL);
  store_free(keeper->store);
  free(keeper);
}
