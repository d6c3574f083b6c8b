/* What this process has counted, for Prometheus. Start it from zero; any thread may count. */
#ifndef SERVER_BASE_METRICS_H
#define SERVER_BASE_METRICS_H

#include "api/base/buffer.h"

#include <stdint.h>

/* The columns are constant, name, labels, type and help. Rows that share a name stand together, and
 * only the first has a help text. */
#define METRICS(X)                                                                                 \
  X(SUBMITTED, "jobs_submitted_total", "", counter, "Jobs that this process has stored")           \
  X(SUCCEEDED, "jobs_finished_total", "{status=\"succeeded\"}", counter,                           \
    "Jobs that this process's workers have ended")                                                 \
  X(CANCELLED, "jobs_finished_total", "{status=\"cancelled\"}", counter, "")                       \
  X(FAILED, "jobs_finished_total", "{status=\"failed\"}", counter, "")                             \
  X(RECOVERED, "jobs_recovered_total", "", counter, "Jobs taken back from a silent worker")        \
  X(EXPIRED, "jobs_expired_total", "", counter, "Finished jobs deleted for their age")             \
  X(CALLBACKS_DELIVERED, "callback_attempts_total", "{outcome=\"delivered\"}", counter,            \
    "Callbacks that this process has tried")                                                       \
  X(CALLBACKS_RETRIED, "callback_attempts_total", "{outcome=\"failed\"}", counter, "")             \
  X(CALLBACKS_GIVEN_UP, "callback_attempts_total", "{outcome=\"given_up\"}", counter, "")          \
  X(QUEUED, "jobs_queued", "", gauge, "Jobs in the whole store that wait for a worker")            \
  X(RUNNING, "jobs_running", "", gauge, "Jobs that this process is solving")                       \
  X(WORKERS, "workers", "", gauge, "Solver threads")                                               \
  X(STORE_UP, "store_up", "", gauge, "1 if the store answers")                                     \
  X(COMMITS, "store_commits_total", "", counter, "Transactions committed")                         \
  X(STORE_ERRORS, "store_errors_total", "", counter, "Transactions that failed")                   \
  X(CONNECTIONS, "http_connections", "", gauge, "Open connections")                                \
  X(TURNED_AWAY, "http_connections_refused_total", "", counter, "Connections beyond the limit")    \
  X(TIMED_OUT, "http_slow_clients_total", "", counter, "Requests ended for a client's slowness")   \
  X(UPLOAD_BYTES, "http_upload_bytes", "", gauge, "Memory held by large uploads")                  \
  X(REPLY_BYTES, "http_reply_bytes", "", gauge, "Memory held by large answers")                    \
  X(LOG_DROPPED, "log_lines_dropped_total", "", counter, "Lines that the log could not take")

#define AS_METRIC(constant, ...) METRIC_##constant,
typedef enum { METRICS(AS_METRIC) METRIC_COUNT } metric;

enum { HISTOGRAM_BOUNDS = 12, METRIC_ROUTES = 20, HTTP_STATUSES = 600 };

typedef struct {
  _Atomic int64_t counts[HISTOGRAM_BOUNDS + 1], microseconds;
} histogram;

typedef struct {
  const char *name; /* NULL for a free slot */
  int64_t by_status[HTTP_STATUSES];
  histogram durations;
} route_metrics;

typedef struct {
  _Atomic int64_t values[METRIC_COUNT];
  histogram solving;
  route_metrics routes[METRIC_ROUTES]; /* not atomic: only the loop touches them */
} metrics;

static inline void metrics_add(metrics *metrics, metric which, int64_t change) {
  metrics->values[which] += change;
}

static inline void metrics_set(metrics *metrics, metric which, int64_t value) {
  metrics->values[which] = value;
}

static inline int64_t metrics_get(const metrics *metrics, metric which) {
  return metrics->values[which];
}

void histogram_add(histogram *histogram, int64_t microseconds);
/* On the loop only. Routes are told apart by the address of `route`, so it must be static. */
void metrics_count_request(metrics *metrics, const char *route, unsigned status,
                           int64_t microseconds);
/* On the loop. */
void metrics_render(const metrics *metrics, buffer *out);

#endif
