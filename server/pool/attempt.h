/* One try at one job, from its claim until the store has its final report. A solver thread solves
 * it, the loop's tick sends its progress on, and the writer stores the reports and at last frees
 * it. "The lock" is the pool's. */
#ifndef SERVER_POOL_ATTEMPT_H
#define SERVER_POOL_ATTEMPT_H

#include "api/solve_task.h"
#include "server/pool/pool.h"

#include <pthread.h>

/* A report that has yet to be stored: progress, or the attempt's end. */
typedef struct {
  bool present;
  job_status status; /* as in job_report */
  packed_result packed;
  buffer error;
} draft;

typedef struct attempt {
  list held;  /* its link in pool->held */
  list stage; /* its link in pool->claimed, waiting or solving */
  const pool_settings *settings;
  pthread_mutex_t *lock;                    /* the pool's */
  void (*settled)(struct attempt *attempt); /* called with the lock, to remove and free it */
  job_claim claim;
  char owner[OWNER_SIZE];
  stored_job job;         /* until it is solved */
  _Atomic bool stop;      /* set by any thread, polled by the solver */
  _Atomic unsigned cores; /* its share, which changes as other jobs start and end */
  int64_t claimed_at;
  int64_t earlier_us;                     /* spent by the attempts before it */
  _Atomic int64_t began_us, microseconds; /* of solving: 0 until it begins, and until it ends */
  /* Guarded by the lock. One save is under way at a time, and a newer report replaces one that is
   * still waiting in `next`. */
  draft next;
  bool saving;
  int64_t save_after;
  /* Only the writer touches these while `saving` is set. */
  write_order save;
  draft sent;
  int64_t sent_at;
  bool is_first; /* the store cannot have a result of this job yet */
  report_outcome stored;
} attempt;

/* Call it once the claim that filled in `job` is committed. */
void attempt_begin(attempt *attempt);
/* From any thread. The job's solving time so far, in all its attempts. */
int64_t attempt_spent_us(const attempt *attempt);
/* Call it without the lock. Solves the job and returns the final report. */
draft attempt_solve(attempt *attempt);
/* Call it with the lock. Sends the final report, so the writer may free the attempt as soon as the
 * lock is released. */
void attempt_end(attempt *attempt, draft last);
/* Call it with the lock. Gives the waiting report to the writer, unless a save is under way or
 * `now` is before save_after. */
void attempt_flush(attempt *attempt, int64_t now);
void attempt_free(attempt *attempt);

#endif
