/* Adding a job, in three stages: look up its key and the queue's length, insert its row, and write
 * its parts. */
#include "server/store/driver.h"

typedef struct {
  new_job job;
  admission *answer;
  tally *owner;
  bool key_is_used;
  int64_t serial;
} addition;

static bool read_earlier_job(void *context, const sql_value *columns) {
  addition *self = context;
  self->key_is_used = true;
  self->answer->verdict = columns[1].integer ? JOB_ADDED_BEFORE : JOB_KEY_TAKEN;
  SQL_COPY_TEXT(self->answer->id, columns[0]);
  return true;
}

static void look_up_key(store *store, addition *self) {
  static const char *const text =
      "SELECT id, " AS_NUMBER("fingerprint = $3") " FROM lowdist_jobs"
                                                  " WHERE owner = $1 AND idempotency_key = $2";
  const new_job *job = &self->job;
  if (job->idempotency_key != NULL) {
    store_send(store, (sql_query){text,
                                  SQL_VALUES(sql_text(job->owner), sql_text(job->idempotency_key),
                                             sql_text(job->fingerprint)),
                                  read_earlier_job, self});
  }
}

/* Counting stops at the limit, and is done once in a transaction. */
static void count_queued(store *store, addition *self) {
  static const char *const of_all = "SELECT count(*) FROM (SELECT 1 FROM lowdist_jobs"
                                    " WHERE status = " QUEUED " LIMIT $1) AS waiting";
  static const char *const of_owner = "SELECT count(*) FROM (SELECT 1 FROM lowdist_jobs"
                                      " WHERE " QUEUED_BY("$2") " LIMIT $1) AS waiting";
  const new_job *job = &self->job;
  tally *all = &store->open.all;
  if (!all->counted) {
    all->counted = true;
    store_send(store, (sql_query){of_all, SQL_VALUES(sql_integer(job->max_queued)),
                                  sql_read_integer, &all->queued});
  }
  if (!self->owner->counted && job->max_queued_per_key > 0) {
    self->owner->counted = true;
    store_send(store,
               (sql_query){of_owner,
                           SQL_VALUES(sql_integer(job->max_queued_per_key), sql_text(job->owner)),
                           sql_read_integer, &self->owner->queued});
  }
}

static void expect_used_key(store *store, void *context) {
  if (!((addition *)context)->key_is_used) {
    store_fail(store, STORE_FAILED, "the job's id or key is in use");
  }
}

static void write_parts(store *store, void *context) {
  addition *self = context;
  store->open.unconfirmed--;
  if (self->serial == 0) { /* another request took the key just now */
    store->open.all.queued--;
    self->owner->queued--;
    look_up_key(store, self);
    store_then(store, expect_used_key, self);
    return;
  }
  store_write_parts(store, self->serial, PART_TASK, self->job.task);
  store_write_parts(store, self->serial, PART_RESULT, self->job.result);
  store_write_parts(store, self->serial, PART_ORIGIN, self->job.origin);
  store_announce(store, NOTICE_QUEUED, "");
}

static bool read_inserted(void *context, const sql_value *columns) {
  addition *self = context;
  self->serial = columns[0].integer;
  *self->answer = (admission){.verdict = JOB_ADDED, .created_at = columns[1].integer};
  return true;
}

static void insert(store *store, addition *self) {
  static const char *const text =
      "INSERT INTO lowdist_jobs (id, owner, idempotency_key, fingerprint, name, summary, digest,"
      "  task_size, result_size, origin_size, max_attempts, callback_url, callback_receiver,"
      "  callback_due, status, created_at)"
      " VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, nullif($11, 0), $12, $13,"
      "  CASE WHEN $14 = 1 THEN 0 END, " QUEUED ", lowdist_now())"
      " ON CONFLICT DO NOTHING RETURNING serial, created_at";
  const new_job *job = &self->job;
  store->open.bytes_added += job->task.size + job->result.size + job->origin.size;
  if (!store->driver->has_room(store, store->open.bytes_added)) {
    store_fail(store, STORE_FULL, "the disk is nearly full");
  }
  store_send(
      store,
      (sql_query){text,
                  SQL_VALUES(sql_text(job->id), sql_text(job->owner),
                             sql_text(job->idempotency_key), sql_text(job->fingerprint),
                             sql_text(job->name), sql_blob(job->summary), sql_blob(job->digest),
                             sql_size(job->task.size), sql_size(job->result.size),
                             sql_size(job->origin.size), sql_integer(store->settings->max_attempts),
                             sql_text(job->callback_url), sql_text(job->callback_receiver),
                             sql_integer(job->callback_url != NULL)),
                  read_inserted, self});
  store->open.all.queued++;
  self->owner->queued++;
  store->open.unconfirmed++;
  store_then(store, write_parts, self);
}

static void decide(store *store, void *context) {
  addition *self = context;
  if (self->key_is_used) {
    return;
  }
  int64_t share = self->job.max_queued_per_key;
  bool share_is_full = share > 0 && self->owner->queued >= share;
  if (!share_is_full && store->open.all.queued < self->job.max_queued) {
    insert(store, self);
  } else if (store->open.unconfirmed > 0) {
    /* One of those may have this job's key, or may give its place back. */
    look_up_key(store, self);
    store_then(store, decide, self);
  } else {
    self->answer->verdict = share_is_full ? JOB_SHARE_FULL : JOB_QUEUE_FULL;
  }
}

void store_add(store *store, const new_job *job, admission *answer) {
  *answer = (admission){.verdict = JOB_QUEUE_FULL};
  addition *self = store_scratch(store, sizeof *self);
  tally *owner = store_tally(store, job->owner);
  if (self == NULL || owner == NULL) {
    return;
  }
  *self = (addition){.job = *job, .answer = answer, .owner = owner};
  look_up_key(store, self);
  count_queued(store, self);
  store_then(store, decide, self);
}
