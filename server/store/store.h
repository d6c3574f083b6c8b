/* The durable queue of jobs and their results, in SQLite or PostgreSQL.
 *
 * A `store` is one connection, for one thread at a time. It connects, and connects again, by
 * itself. Writes stand between store_begin and store_commit. After a failure the rest of a
 * transaction does nothing, so only the commit's status needs checking, and outputs count only if
 * that is STORE_OK. */
#ifndef SERVER_STORE_STORE_H
#define SERVER_STORE_STORE_H

#include "api/render.h"
#include "server/base/random.h"

#include <stdint.h>

enum { STORE_VERSION = 1, STORE_ERROR_SIZE = 256, MAX_CRASHES = 3 };

typedef enum {
  STORE_OK,
  STORE_UNAVAILABLE, /* for now: unreachable or locked */
  STORE_FULL,        /* its disk */
  STORE_REFUSED,     /* for good: a newer version, another program's file, a wrong password */
  STORE_FAILED,      /* anything else */
} store_status;

typedef struct {
  const char *location; /* a file's path or a postgresql:// URL */
  int64_t lease_ms;
  uint64_t process; /* random: tells this process's notices from those of others */
} store_settings;

typedef struct store store;

/* The settings must outlive the store. NULL if memory is short. */
store *store_new(const store_settings *settings);
void store_free(store *store);
/* Connects now, and brings the schema up to date. Any other call does so when it must. */
store_status store_connect(store *store);
/* Why the last call or transaction failed. It holds no password. */
const char *store_error(const store *store);
/* "sqlite" or "postgresql". */
const char *store_kind(const store *store);

/* Notices tell every process what has changed. */

typedef enum {
  NOTICE_QUEUED = 'q',  /* some job can be claimed */
  NOTICE_CHANGED = 'c', /* the job has another status or better bounds */
  NOTICE_STOP = 's',    /* whoever runs the job should stop */
  NOTICE_ENDED = 'e',   /* the job has ended or is gone */
  NOTICE_LOST = 'l',    /* notices may have been missed, so any job may have changed */
} notice_kind;

typedef struct {
  void (*on_notice)(void *context, notice_kind kind, const char *id);
  void *context;
} store_listener;

/* The listener hears of this connection's own commits, and through store_listen of those of other
 * processes. */
void store_set_listener(store *store, store_listener listener);
/* Waits a short while for notices. Success shows that the store can be reached. */
store_status store_listen(store *store);

/* Reading. An owner is a name for an API key, or "". */

typedef struct {
  char id[JOB_ID_SIZE];
  int64_t serial; /* higher for newer jobs; 0 if there is no such job */
  job_status status;
  int64_t attempt;
  int64_t created_at, started_at, finished_at;
  size_t task_size, result_size;
  buffer summary, digest, error;
  buffer task, result; /* empty unless they were asked for */
} stored_job;

void stored_job_free(stored_job *job);
job_view stored_job_view(const stored_job *job);

static inline bool job_has_ended(job_status status) { return status > JOB_RUNNING; }

/* Reads one state of a job, with its task and result if together they have at most `most_bytes`.
 * Free the job whatever this returns. */
store_status store_get(store *store, const char *owner, const char *id, size_t most_bytes,
                       stored_job *job);

typedef struct {
  const char *owner;
  bool by_status;
  job_status status;
  int64_t before; /* a serial */
  int64_t limit;
  void (*visit)(void *context, const stored_job *job);
  void *context;
} job_listing;

/* Visits jobs, newest first, without their tasks and results. */
store_status store_list(store *store, const job_listing *listing);

/* Writing for callers */

void store_begin(store *store);
/* STORE_OK means durable. After STORE_UNAVAILABLE the transaction may or may not have happened. */
store_status store_commit(store *store);

typedef struct {
  const char *id, *owner;
  const char *idempotency_key, *fingerprint; /* both or neither */
  span summary, task;
  int64_t max_queued;
} new_job;

typedef struct {
  enum { JOB_ADDED, JOB_ADDED_BEFORE, JOB_KEY_TAKEN, JOB_QUEUE_FULL } verdict;
  char id[JOB_ID_SIZE]; /* JOB_ADDED_BEFORE: the job with this key and fingerprint */
  int64_t created_at;   /* JOB_ADDED */
} admission;

admission store_add(store *store, const new_job *job);
/* Cancels a queued job. A running one is asked to stop, or with `force` is taken from its worker.
 */
void store_cancel(store *store, const char *owner, const char *id, bool force);
/* False if there is no such job. */
bool store_delete(store *store, const char *owner, const char *id);

/* Writing for workers. Each claim starts a numbered attempt, and only a job's current attempt can
 * write to it. A claim is a lease: unless it is renewed, any process may queue the job again. */

typedef struct {
  char id[JOB_ID_SIZE];
  int64_t attempt;
} job_claim;

/* Takes the oldest queued job whose task has at most `most_bytes`. Fills in its id, attempt, task
 * and earlier result, or returns false. Free the job either way. */
bool store_claim(store *store, size_t most_bytes, stored_job *job);
/* Extends the lease. False if the attempt is known to be cancelled or no longer current. */
bool store_renew(store *store, const job_claim *claim);

typedef struct {
  /* JOB_RUNNING for progress. JOB_QUEUED hands the job back, which ends it if it was cancelled. */
  job_status status;
  span result, digest; /* empty to keep what is stored */
  span error;          /* JOB_FAILED */
} job_report;

/* False if the attempt is no longer current. Otherwise stores the status that the job has now. */
bool store_report(store *store, const job_claim *claim, const job_report *report, job_status *now);
/* Counts a crash against an attempt and hands its job back, or at MAX_CRASHES fails it with
 * `error`. Returns the job's crashes, or 0 if the attempt is no longer current. */
int64_t store_count_crash(store *store, const job_claim *claim, span error);

/* Maintenance, which any process may do */

/* Hands back one job whose lease has run out, and names it. False if there is none. */
bool store_recover(store *store, job_claim *lapsed);
/* Deletes some of the jobs that ended at least `age_ms` ago. Returns how many. */
size_t store_expire(store *store, int64_t age_ms);
/* Counts up to `most`. */
int64_t store_count_queued(store *store, int64_t most);
/* False if the disk is known to be too full for new jobs. */
bool store_has_room(store *store);

#endif
