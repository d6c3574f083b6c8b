/* Periodic work on the store: renewing this process's leases, requeueing jobs whose leases have run
 * out, deleting old jobs, and recording the crash that restarted this process, if any. The loop
 * starts each round, and the writer runs it. */
#ifndef SERVER_POOL_MAINTENANCE_H
#define SERVER_POOL_MAINTENANCE_H

#include "server/pool/crash.h"
#include "server/pool/pool.h"

enum { MAINTENANCE_MOST_RECOVERED = 256 };

typedef struct {
  writer *writer;
  pool *pool;
  logger *log;
  metrics *metrics;
  int64_t lease_ms;
  int64_t retention_ms; /* 0 leaves expiry to other processes */
  crash_report crash;
} maintenance_settings;

typedef struct {
  maintenance_settings settings;
  write_order order;
  _Atomic int64_t due_at; /* INT64_MAX during a round, so that `order` is never queued twice */
  _Atomic bool disk_full;
  /* Only the writer touches these. */
  int64_t recover_after;
  int64_t crashes, queued;
  size_t expired_count, recovered_count;
  job_claim recovered[MAINTENANCE_MOST_RECOVERED];
} maintenance;

void maintenance_init(maintenance *maintenance, const maintenance_settings *settings);
/* Starts a round if one is due. */
void maintenance_tick(maintenance *maintenance);

#endif
