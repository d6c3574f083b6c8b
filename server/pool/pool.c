#include "server/pool/attempt.h"

#include "server/base/clock.h"
#include "server/base/thread.h"
#include "server/pool/leases.h"

#include <stdlib.h>

/* A commit costs more than a tiny job. So while jobs keep ending within QUICK_JOB_US of processor
 * time, which a busy machine does not stretch, the pool claims more small jobs than it has idle
 * threads. If one of those then waits for over AHEAD_MS behind slow jobs, the waiting ones go back
 * to the queue, where another process can take them. */
enum { QUICK_JOB_US = 10000, MOST_AHEAD = 64, AHEAD_TASK_BYTES = 4096, AHEAD_MS = 100 };
/* One job is claimed ahead for every so many quick ones in a row. */
enum { QUICK_JOBS_PER_AHEAD = 4 };

struct pool {
  pool_settings settings;
  lease_keeper *keeper;
  write_order claim;
  list claimed;         /* claims that await their commit; only the writer touches it */
  pthread_mutex_t lock; /* guards the lists, counts and flags below */
  pthread_cond_t job_waiting;
  list held; /* every attempt. Only the writer changes it, and so may read it without the lock */
  list waiting, solving; /* the attempts that wait for a thread, and those that have one */
  size_t held_count, waiting_count, solving_count;
  size_t quick_streak; /* how many jobs in a row were quick */
  int64_t last_end;
  bool has_progressed; /* some job has ended since the last claim */
  bool claiming;       /* a transaction under way may bring jobs, so the pool is not yet drained */
  bool draining;
  size_t thread_count;
  pthread_t threads[];
};

#define FOR_ATTEMPTS(each, head, member)                                                           \
  for (attempt * (each) = CONTAINER_OF((head)->next, attempt, member); &(each)->member != (head);  \
       (each) = CONTAINER_OF((each)->member.next, attempt, member))

/* On the writer's thread, with the lock. */
static void forget(attempt *settled) {
  pool *self = CONTAINER_OF(settled->lock, pool, lock);
  list_remove(&settled->held);
  self->held_count--;
  attempt_free(settled);
}

/* With the lock. Divides the cores evenly among the running jobs, and gives the remainder to the
 * oldest. Each gets at least one. */
static void share_cores(pool *pool) {
  size_t rank = 0;
  FOR_ATTEMPTS(each, &pool->solving, stage) {
    size_t share = pool->settings.cores / pool->solving_count;
    share += rank++ < pool->settings.cores % pool->solving_count;
    each->cores = share > 0 ? (unsigned)share : 1;
  }
  metrics_set(pool->settings.metrics, METRIC_RUNNING, (int64_t)pool->solving_count);
}

static attempt *take_waiting(pool *pool) {
  pool->waiting_count--;
  return CONTAINER_OF(list_pop(&pool->waiting), attempt, stage);
}

static void hand_back_waiting(pool *pool) {
  while (pool->waiting_count > 0) {
    attempt_end(take_waiting(pool), (draft){.present = true, .status = JOB_QUEUED});
  }
  pool->quick_streak = 0;
}

static void *run_solver(void *argument) {
  pool *pool = argument;
  thread_yield_to_requests();
  pthread_mutex_lock(&pool->lock);
  while (!pool->draining) {
    if (pool->waiting_count == 0) {
      pthread_cond_wait(&pool->job_waiting, &pool->lock);
      continue;
    }
    attempt *mine = take_waiting(pool);
    list_append(&pool->solving, &mine->stage);
    pool->solving_count++;
    share_cores(pool);
    pthread_mutex_unlock(&pool->lock);
    int64_t began = clock_thread_us();
    draft last = attempt_solve(mine);
    bool was_quick = clock_thread_us() - began < QUICK_JOB_US;
    pthread_mutex_lock(&pool->lock);
    list_remove(&mine->stage);
    pool->solving_count--;
    share_cores(pool);
    pool->quick_streak = was_quick ? pool->quick_streak + 1 : 0;
    pool->last_end = clock_steady_ms();
    pool->has_progressed = true;
    attempt_end(mine, last);
  }
  pthread_mutex_unlock(&pool->lock);
  return NULL;
}

/* How many more jobs it can hold, if `ahead` may wait for a thread. */
static size_t free_places(const pool *pool, size_t ahead) {
  size_t taken = pool->waiting_count + pool->solving_count, workers = pool->settings.workers;
  /* An attempt that is held but neither waiting nor solving has a final report still to be stored.
   * If the store cannot take those, claiming more would only pile them up. */
  bool backlog = pool->held_count - taken > 2 * (workers + MOST_AHEAD);
  if (pool->draining || backlog || taken >= workers + ahead) {
    return 0;
  }
  return workers + ahead - taken;
}

static stored_job *new_attempt(void *context) {
  pool *self = context;
  attempt *next = calloc(1, sizeof *next);
  if (next == NULL) {
    return NULL;
  }
  next->settings = &self->settings;
  next->lock = &self->lock;
  next->settled = forget;
  list_append(&self->claimed, &next->stage);
  return &next->job;
}

/* The writer runs this at the end of its transactions. So the commit that adds a job, or that
 * stores a result, also claims the next job. */
static void apply_claims(write_order *order, store *store) {
  pool *self = CONTAINER_OF(order, pool, claim);
  pthread_mutex_lock(&self->lock);
  if (clock_steady_ms() - self->last_end > AHEAD_MS) {
    self->quick_streak = 0;
  }
  size_t ahead = self->quick_streak / QUICK_JOBS_PER_AHEAD;
  if (ahead > MOST_AHEAD) {
    ahead = MOST_AHEAD;
  }
  /* Threads that are all busy and end nothing may have slow jobs, behind which none should wait. */
  size_t idle = free_places(self, 0);
  size_t wanted = idle > 0 || self->has_progressed ? free_places(self, ahead) : 0;
  self->has_progressed = false;
  self->claiming = wanted > 0;
  pthread_mutex_unlock(&self->lock);
  if (wanted > 0) {
    store_claim(store, &(job_demand){idle, wanted - idle, AHEAD_TASK_BYTES, new_attempt, self});
  }
}

/* Solvers get the jobs only now, because a claim that was not committed is no claim. */
static void finish_claims(write_order *order, store_status status) {
  pool *self = CONTAINER_OF(order, pool, claim);
  pthread_mutex_lock(&self->lock);
  for (list *link; (link = list_pop(&self->claimed)) != NULL;) {
    attempt *next = CONTAINER_OF(link, attempt, stage);
    if (status != STORE_OK) {
      attempt_free(next);
      continue;
    }
    attempt_begin(next);
    list_append(&self->held, &next->held);
    list_append(&self->waiting, &next->stage);
    self->held_count++;
    self->waiting_count++;
    pthread_cond_signal(&self->job_waiting);
  }
  self->claiming = false;
  if (self->draining) {
    hand_back_waiting(self);
  }
  pthread_mutex_unlock(&self->lock);
}

void pool_on_notice(pool *pool, notice_kind kind, const char *id) {
  if (kind != NOTICE_STOP && kind != NOTICE_QUEUED && kind != NOTICE_LOST) {
    return;
  }
  pthread_mutex_lock(&pool->lock);
  if (kind == NOTICE_STOP) {
    FOR_ATTEMPTS(each, &pool->held, held) {
      if (strcmp(each->claim.id, id) == 0) {
        each->stop = true;
      }
    }
  } else if (free_places(pool, 0) > 0) {
    writer_wake(pool->settings.writer);
  }
  pthread_mutex_unlock(&pool->lock);
}

void pool_tick(pool *pool) {
  int64_t now = clock_steady_ms();
  pthread_mutex_lock(&pool->lock);
  if (pool->waiting_count > 0 && pool->solving_count == pool->settings.workers &&
      now - CONTAINER_OF(pool->waiting.next, attempt, stage)->claimed_at > AHEAD_MS) {
    hand_back_waiting(pool);
  }
  FOR_ATTEMPTS(each, &pool->held, held) {
    attempt_flush(each, now);
  }
  pthread_mutex_unlock(&pool->lock);
}

void pool_check_claims(pool *pool, store *store) {
  FOR_ATTEMPTS(each, &pool->held, held) {
    store_check_claim(store, &each->claim, &each->stop);
  }
}

bool pool_holds(pool *pool, const job_claim *claim) {
  FOR_ATTEMPTS(each, &pool->held, held) {
    if (each->claim.attempt == claim->attempt && strcmp(each->claim.id, claim->id) == 0) {
      return true;
    }
  }
  return false;
}

static void list_leases(void *context, buffer *leases) {
  pool *self = context;
  pthread_mutex_lock(&self->lock);
  FOR_ATTEMPTS(each, &self->held, held) {
    buffer_add(leases, &(lease){each->claim, attempt_spent_us(each)}, sizeof(lease));
  }
  pthread_mutex_unlock(&self->lock);
}

static bool start_threads(pool *pool) {
  const pool_settings *settings = &pool->settings;
  for (; pool->thread_count < settings->workers; pool->thread_count++) {
    if (!thread_start(&pool->threads[pool->thread_count], "solver", run_solver, pool)) {
      return false;
    }
  }
  if (settings->workers > 0) {
    pool->keeper = lease_keeper_start(settings->store, list_leases, pool);
  }
  return settings->workers == 0 || pool->keeper != NULL;
}

pool *pool_start(const pool_settings *settings) {
  pool *pool = calloc(1, sizeof *pool + settings->workers * sizeof(pthread_t));
  if (pool == NULL) {
    return NULL;
  }
  pool->settings = *settings;
  pool->claim = (write_order){.apply = apply_claims, .done = finish_claims};
  pthread_mutex_init(&pool->lock, NULL);
  pthread_cond_init(&pool->job_waiting, NULL);
  list_init(&pool->claimed);
  list_init(&pool->held);
  list_init(&pool->waiting);
  list_init(&pool->solving);
  if (!start_threads(pool)) {
    pool_drain(pool);
    pool_join(pool);
    pool_free(pool);
    return NULL;
  }
  metrics_set(settings->metrics, METRIC_WORKERS, (int64_t)settings->workers);
  writer_set_recurring_order(settings->writer, &pool->claim);
  return pool;
}

void pool_drain(pool *pool) {
  pthread_mutex_lock(&pool->lock);
  pool->draining = true;
  hand_back_waiting(pool);
  FOR_ATTEMPTS(each, &pool->solving, stage) {
    each->stop = true;
  }
  pthread_cond_broadcast(&pool->job_waiting);
  pthread_mutex_unlock(&pool->lock);
}

bool pool_is_drained(pool *pool) {
  pthread_mutex_lock(&pool->lock);
  bool drained = pool->held_count == 0 && !pool->claiming;
  pthread_mutex_unlock(&pool->lock);
  return drained;
}

void pool_join(pool *pool) {
  for (size_t i = 0; i < pool->thread_count; i++) {
    pthread_join(pool->threads[i], NULL);
  }
  lease_keeper_stop(pool->keeper);
}

void pool_free(pool *pool) {
  for (list *link; (link = list_pop(&pool->held)) != NULL;) {
    attempt_free(CONTAINER_OF(link, attempt, held));
  }
  free(pool);
}
