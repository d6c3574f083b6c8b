/* Periodic work on the store: requeueing jobs whose leases have run out, deleting old jobs, and
 * recording the crash that restarted this process, if any. The loop starts each round, and the
 * writer runs it. */
#ifndef SERVER_POOL_MAINTENANCE_H
#define SERVER_POOL_MAINTENANCE_H

#include "server/pool/crash.h"
#include "server/pool/leases.h"
#include "server/pool/pool.h"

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
  /* Only the writer touches these during a round, and only the loop between two. */
  uint64_t round;
  bool is_hurried;                  /* this round follows the last at once */
  int64_t asked_at;                 /* when this round was first due; 0 between rounds */
  int64_t delays[ROUNDS_PER_LEASE]; /* how long each of the last rounds took */
  int64_t crashes, queued;
  size_t expired_count;
  job_recovery recovery;
  buffer crash_error, loss_error;
} maintenance;

void maintenance_init(maintenance *maintenance, const maintenance_settings *settings);
/* Starts a round if one is due. */
void maintenance_tick(maintenance *maintenance);

#endif
