/* The solver threads. They claim jobs from the store and report back, all through the writer.
 * The lease keeper renews their claims. */
#ifndef SERVER_POOL_POOL_H
#define SERVER_POOL_POOL_H

#include "server/store/writer.h"

typedef struct {
  size_t workers;
  unsigned cores; /* to share among the jobs that run */
  double max_time;
  size_t job_memory, max_proof;
  const store_settings *store;
  writer *writer;
  logger *log;
  metrics *metrics;
} pool_settings;

typedef struct pool pool;

/* NULL if resources are short. */
pool *pool_start(const pool_settings *settings);
/* From any thread. Stops the job that a NOTICE_STOP names, or has jobs claimed if there may be some
 * and a thread is idle. */
void pool_on_notice(pool *pool, notice_kind kind, const char *id);
/* Stores progress and repeats failed writes. Call it about every POOL_TICK_MS. */
void pool_tick(pool *pool);
enum { POOL_TICK_MS = 50 };
/* On the writer's thread, within a transaction. Stops the attempts that are cancelled or have lost
 * their job, in case a notice was missed. */
void pool_check_claims(pool *pool, store *store);
/* On the writer's thread. */
bool pool_holds(pool *pool, const job_claim *claim);

/* Claims no more, and hands running jobs back with their bounds. */
void pool_drain(pool *pool);
bool pool_is_drained(pool *pool);
/* After pool_drain: waits for the threads. */
void pool_join(pool *pool);
/* After pool_join and writer_stop. */
void pool_free(pool *pool);

#endif
