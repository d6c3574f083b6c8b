/* One try at one job, from its claim until the store has its last word. */
#ifndef SERVER_POOL_ATTEMPT_H
#define SERVER_POOL_ATTEMPT_H

#include "api/solve_task.h"
#include "server/pool/pool.h"

#include <pthread.h>

/* What the store is to be told. */
typedef struct {
  bool present;
  job_status status; /* as in job_report */
  packed_result packed;
  buffer error;
} draft;

typedef struct attempt {
  list held, stage; /* its places in the pool's lists */
  const pool_settings *settings;
  pthread_mutex_t *lock;                    /* the pool's */
  void (*settled)(struct attempt *attempt); /* called with the lock, to remove and free it */
  job_claim claim;
  stored_job job;
  _Atomic bool stop;
  _Atomic unsigned cores;
  int64_t claimed_at, microseconds;
  /* Under the lock. Of the solver's reports only the latest is kept. */
  draft next;
  bool saving;
  int64_t save_after;
  /* The writer's, while `saving`. */
  write_order save;
  draft sent;
  int64_t sent_at;
  bool was_current;
  job_status stored_status;
} attempt;

/* Solves the job, without the lock, and returns the last word. */
draft attempt_solve(attempt *attempt);
/* With the lock. Sends the last word, after which the attempt may be freed at any time. */
void attempt_end(attempt *attempt, draft last);
/* With the lock. Sends what is waiting, if it is time. */
void attempt_flush(attempt *attempt, int64_t now);
void attempt_free(attempt *attempt);

#endif
