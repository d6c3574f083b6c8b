/* The durable queue of jobs and their results, in SQLite or PostgreSQL.
 *
 * A `store` is one connection, for one thread at a time. It connects, and connects again, by
 * itself. Writes stand between store_begin and store_commit. After a failure the rest of a
 * transaction does nothing, so only the commit's status needs checking, and outputs count only if
 * that is STORE_OK.
 *
 * A call marked "batched" only starts its work, so that all such calls of a transaction share a few
 * round trips to the database. What its arguments point to must last until the commit, and its
 * outputs are there only then, or after store_settle. */
#ifndef SERVER_STORE_STORE_H
#define SERVER_STORE_STORE_H

#include "api/render.h"
#include "server/base/random.h"

#include <stdint.h>

enum { STORE_VERSION = 2, STORE_ERROR_SIZE = 256, MAX_CRASHES = 3 };
enum { DEFAULT_MAX_ATTEMPTS = 25, OWNER_SIZE = 33 };
/* How long after its job's end a callback is tried. */
#define CALLBACK_PATIENCE_MS INT64_C(86400000)

typedef enum {
  STORE_OK,
  STORE_UNAVAILABLE, /* for now: unreachable or locked */
  STORE_FULL,        /* its disk */
  STORE_REFUSED,     /* for good: a newer version, another program's file, a wrong password */
  STORE_FAILED,      /* anything else */
} store_status;

typedef struct {
  const char *location; /* a file's path, or a PostgreSQL database as libpq names it */
  int64_t lease_ms;
  int64_t max_attempts; /* for the jobs that this process adds or claims; 0 leaves it to others */
  uint64_t process;     /* random: tells this process's notices from those of others */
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
/* Whether the location is a plain path. Any other may hold a password, and must not be shown. */
bool store_location_is_file(const char *location);

/* Notices tell every process what has changed. */

typedef enum {
  NOTICE_QUEUED = 'q',   /* some job can be claimed */
  NOTICE_CHANGED = 'c',  /* the job has another status or better bounds */
  NOTICE_STOP = 's',     /* whoever runs the job should stop */
  NOTICE_ENDED = 'e',    /* the job has ended or is gone */
  NOTICE_CALLBACK = 'b', /* some callback is due */
  NOTICE_LOST = 'l',     /* notices may have been missed, so any job may have changed */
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
  int64_t created_at, started_at, finished_at;
  size_t task_size, result_size, proof_size;
  buffer summary, digest, error;
  buffer task, result, proof; /* empty unless they were asked for */
  callback_view callback;     /* but for its texts, which follow */
  buffer callback_url, callback_error;
  /* Only from a claim */
  char owner[OWNER_SIZE];
  int64_t attempt;
  int64_t spent_us; /* by earlier attempts */
  size_t origin_size;
  buffer origin;
} stored_job;

void stored_job_free(stored_job *job);
job_view stored_job_view(const stored_job *job);

static inline bool job_has_ended(job_status status) { return status > JOB_RUNNING; }

/* Reads one state of a job, with its task and result if together they have at most `most_bytes`.
 * Free the job whatever this returns. */
store_status store_get(store *store, const char *owner, const char *id, size_t most_bytes,
                       stored_job *job);

/* What store_get takes and gives. */
typedef struct {
  const char *owner, *id;
  bool with_proof; /* instead of the task and the result */
  size_t most_bytes;
  stored_job job;
  store_status status;
} job_lookup;

/* Reads several jobs in one round trip. */
void store_look_up(store *store, job_lookup *const *lookups, size_t count);
/* Whether it has round trips to save. */
bool store_is_remote(const store *store);

typedef struct {
  const char *owner;
  const char *name;  /* or NULL for any */
  unsigned statuses; /* a bit for each job_status; none for all */
  int64_t before;    /* a serial */
  int64_t limit;
  void (*visit)(void *context, const stored_job *job);
  void *context;
} job_listing;

/* Visits jobs, newest first, without their tasks and results. */
store_status store_list(store *store, const job_listing *listing);

/* Writing for callers */

void store_begin(store *store);
/* Completes the batched calls so far. */
void store_settle(store *store);
/* STORE_OK means durable. After STORE_UNAVAILABLE the transaction may or may not have happened. */
store_status store_commit(store *store);

typedef struct {
  const char *id, *owner;
  const char *idempotency_key, *fingerprint;    /* both or neither */
  const char *name;                             /* or NULL */
  const char *callback_url, *callback_receiver; /* both or neither */
  span summary, task;
  span result, digest, origin;            /* of a job that continues another, as in `submission` */
  int64_t max_queued, max_queued_per_key; /* the second may be 0 for no limit */
} new_job;

typedef struct {
  enum { JOB_ADDED, JOB_ADDED_BEFORE, JOB_KEY_TAKEN, JOB_QUEUE_FULL, JOB_SHARE_FULL } verdict;
  char id[JOB_ID_SIZE]; /* JOB_ADDED_BEFORE: the job with this key and fingerprint */
  int64_t created_at;   /* JOB_ADDED */
} admission;

/* Batched. It copies `job` itself, but not what that points to. */
void store_add(store *store, const new_job *job, admission *answer);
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

typedef struct {
  size_t count;              /* jobs of any size */
  size_t extra, extra_bytes; /* and more, as long as their tasks are that small */
  /* Called for each job that is claimed. Gives a zeroed one to fill in, or NULL without memory. */
  stored_job *(*make_room)(void *context);
  void *context;
} job_demand;

/* Batched, and copies `demand`. Takes the oldest queued jobs of the owners that have had the least
 * solving time of late, with their tasks, origins and earlier results. */
void store_claim(store *store, const job_demand *demand);
/* Batched. Extends the lease, and notes the time that the job has had in all its attempts. It
 * touches no job's row, so on PostgreSQL no other write holds it up. */
void store_renew(store *store, const job_claim *claim, int64_t spent_us);
/* Lets this transaction's commit return before it is on disk. */
void store_skip_flush(store *store);
/* Batched. Sets `stop` if the attempt is cancelled or no longer current. */
void store_check_claim(store *store, const job_claim *claim, _Atomic bool *stop);

typedef struct {
  /* JOB_RUNNING for progress. JOB_QUEUED hands the job back, which ends it if it was cancelled. */
  job_status status;
  span result, digest; /* empty to keep what is stored */
  span proof;          /* of this result, or empty. The next result drops it */
  span error;          /* JOB_FAILED */
  bool is_first;       /* the job is known to have no result yet, which spares a statement */
  int64_t spent_us;    /* in all its attempts */
} job_report;

typedef struct {
  bool was_current;  /* false if the job was deleted or taken from this attempt */
  job_status status; /* the one that it has now */
} report_outcome;

/* Batched, and copies `claim` and `report` themselves. `outcome` may be NULL. */
void store_report(store *store, const job_claim *claim, const job_report *report,
                  report_outcome *outcome);
/* Batched. Counts solving time against an owner's share of the workers. */
void store_charge(store *store, const char *owner, int64_t used_us);
/* Counts a crash against an attempt and hands its job back, or at MAX_CRASHES fails it with
 * `error`. Returns the job's crashes, or 0 if the attempt is no longer current. */
int64_t store_count_crash(store *store, const job_claim *claim, span error);

/* Callbacks. One is due from its job's end. A receiver is a URL's scheme, host and port. */

typedef struct {
  char id[JOB_ID_SIZE], owner[OWNER_SIZE];
  int64_t number; /* from 1 */
} callback_try;

typedef struct {
  const char *receiver;
  size_t most;
  callback_try *tries; /* room for `most` */
  size_t count;        /* output */
} callback_demand;

/* Batched. Takes a receiver's due callbacks. They come due again after a lease. */
void store_claim_callbacks(store *store, callback_demand *demand);
/* Batched. Extends the lease of a try that is under way. */
void store_hold_callback(store *store, const callback_try *try);

typedef struct {
  bool delivered;
  int64_t http_status; /* 0 if no answer came */
  const char *error;   /* NULL if it was delivered */
  int64_t retry_ms;
  bool given_up; /* output: CALLBACK_PATIENCE_MS is over, and there will be no retry */
} callback_outcome;

/* Batched. A failure counts only if no later try has begun. */
void store_record_callback(store *store, const callback_try *try, callback_outcome *outcome);

/* Maintenance, which any process may do */

enum { MOST_RECOVERED = 256 };

typedef struct {
  job_claim claim;
  report_outcome outcome;
} lost_attempt;

typedef struct {
  int64_t grace_ms; /* how long ago a lease must have run out */
  span error;       /* for a job that has lost its last attempt */
  bool (*is_alive)(void *context, const job_claim *claim); /* spares an attempt. May be NULL */
  void *context;
  size_t count; /* outputs */
  lost_attempt lost[MOST_RECOVERED];
} job_recovery;

/* Batched. Hands back the jobs whose leases have run out, or fails those that have lost too many
 * attempts in this way. */
void store_recover(store *store, job_recovery *recovery);
/* Batched. Deletes some of the jobs that ended at least `age_ms` ago, and counts them. One whose
 * callback is still being tried stays. */
void store_expire(store *store, int64_t age_ms, size_t *count);
/* Batched. Deletes the leases of past attempts, and solving times too old to matter. */
void store_sweep(store *store);
/* Batched. It takes time in their number. */
void store_count_queued(store *store, int64_t *count);
/* False if the disk is known to be too full for new jobs. */
bool store_has_room(store *store);

#endif
