/* What callers do with their jobs. */
#include "server/store/driver.h"

#include <stdio.h>

#define JOB_COLUMNS                                                                                \
  "serial, id, status, created_at, started_at, finished_at, task_size, result_size, summary,"      \
  " digest, error"
enum { JOB_COLUMN_COUNT = 11 };

void stored_job_free(stored_job *job) {
  buffer_free(&job->summary);
  buffer_free(&job->digest);
  buffer_free(&job->error);
  buffer_free(&job->task);
  buffer_free(&job->result);
  *job = (stored_job){0};
}

job_view stored_job_view(const stored_job *job) {
  return (job_view){.id = job->id,
                    .status = job->status,
                    .created_at = job->created_at,
                    .started_at = job->started_at,
                    .finished_at = job->finished_at,
                    .summary = buffer_span(&job->summary),
                    .task = buffer_span(&job->task),
                    .digest = buffer_span(&job->digest),
                    .result = buffer_span(&job->result),
                    .error = buffer_span(&job->error)};
}

static bool read_blob(buffer *out, const sql_value *column) {
  if (column->kind == SQL_BLOB) {
    buffer_add(out, column->data, column->size);
  }
  return !out->failed;
}

static bool read_job(stored_job *job, const sql_value *columns) {
  *job = (stored_job){.serial = columns[0].integer,
                      .status = (job_status)columns[2].integer,
                      .created_at = columns[3].integer,
                      .started_at = columns[4].integer,
                      .finished_at = columns[5].integer,
                      .task_size = (size_t)columns[6].integer,
                      .result_size = (size_t)columns[7].integer};
  snprintf(job->id, sizeof job->id, "%s", columns[1].data);
  return job->status <= JOB_FAILED && read_blob(&job->summary, &columns[8]) &&
         read_blob(&job->digest, &columns[9]) && read_blob(&job->error, &columns[10]);
}

static bool read_job_and_part(void *context, const sql_value *columns) {
  stored_job *job = context;
  return (job->serial != 0 || read_job(job, columns)) &&
         store_read_part(job, columns + JOB_COLUMN_COUNT);
}

store_status store_get(store *store, const char *owner, const char *id, size_t most_bytes,
                       stored_job *job) {
  /* The job and its parts are read in one statement, which sees one state even while a worker
   * replaces the result. For a job above the size limit the CASE is NULL, and joins no parts. */
  static const char *const text =
      "SELECT " JOB_COLUMNS ", kind, start, data FROM lowdist_jobs LEFT JOIN lowdist_parts"
      " ON job = CASE WHEN task_size + result_size <= $3 THEN serial END"
      " WHERE id = $2 AND owner || '' = $1";
  *job = (stored_job){0};
  store_start_call(store);
  store_run(store,
            (sql_query){text, SQL_VALUES(sql_text(owner), sql_text(id), sql_size(most_bytes)),
                        read_job_and_part, job});
  return store->status;
}

static bool visit_job(void *context, const sql_value *columns) {
  const job_listing *listing = context;
  stored_job job;
  bool read = read_job(&job, columns);
  if (read) {
    listing->visit(listing->context, &job);
  }
  stored_job_free(&job);
  return read;
}

store_status store_list(store *store, const job_listing *listing) {
  /* Most jobs have succeeded, so only the other statuses are worth their index. */
  static const char *const by_owner =
      "SELECT " JOB_COLUMNS " FROM lowdist_jobs WHERE owner = $1 AND serial < $2"
      " AND (status = $4 OR $4 < 0) ORDER BY serial DESC LIMIT $3";
  static const char *const by_status =
      "SELECT " JOB_COLUMNS " FROM lowdist_jobs WHERE owner || '' = $1 AND serial < $2"
      " AND status = $4 ORDER BY serial DESC LIMIT $3";
  bool rare = listing->by_status && listing->status != JOB_SUCCEEDED;
  store_start_call(store);
  store_run(store,
            (sql_query){rare ? by_status : by_owner,
                        SQL_VALUES(sql_text(listing->owner), sql_integer(listing->before),
                                   sql_integer(listing->limit),
                                   sql_integer(listing->by_status ? (int)listing->status : -1)),
                        visit_job, (void *)listing});
  return store->status;
}

static bool read_earlier_job(void *context, const sql_value *columns) {
  admission *found = context;
  found->verdict = columns[1].integer ? JOB_ADDED_BEFORE : JOB_KEY_TAKEN;
  snprintf(found->id, sizeof found->id, "%s", columns[0].data);
  return true;
}

static bool find_by_key(store *store, const new_job *job, admission *found) {
  static const char *const text =
      "SELECT id, CAST(CASE WHEN fingerprint = $3 THEN 1 ELSE 0 END AS BIGINT) FROM lowdist_jobs"
      " WHERE owner = $1 AND idempotency_key = $2";
  return job->idempotency_key != NULL &&
         store_run(store,
                   (sql_query){text,
                               SQL_VALUES(sql_text(job->owner), sql_text(job->idempotency_key),
                                          sql_text(job->fingerprint)),
                               read_earlier_job, found}) > 0;
}

static bool read_serial_and_time(void *context, const sql_value *columns) {
  stored_job *added = context;
  added->serial = columns[0].integer;
  added->created_at = columns[1].integer;
  return true;
}

static admission insert(store *store, const new_job *job) {
  static const char *const text =
      "INSERT INTO lowdist_jobs (id, owner, idempotency_key, fingerprint, task_size, summary,"
      " status, created_at) VALUES ($1, $2, $3, $4, $5, $6, " QUEUED ", lowdist_now())"
      " ON CONFLICT DO NOTHING RETURNING serial, created_at";
  stored_job added = {0};
  store_run(store,
            (sql_query){text,
                        SQL_VALUES(sql_text(job->id), sql_text(job->owner),
                                   sql_text(job->idempotency_key), sql_text(job->fingerprint),
                                   sql_size(job->task.size), sql_blob(job->summary)),
                        read_serial_and_time, &added});
  admission answer = {.verdict = JOB_ADDED, .created_at = added.created_at};
  if (added.serial != 0) {
    store_write_parts(store, added.serial, PART_TASK, job->task);
    store_announce(store, NOTICE_QUEUED, "");
    store->queued++;
  } else if (!find_by_key(store, job, &answer)) { /* another process took the key just now */
    store_fail(store, STORE_FAILED, "the job's id or key is in use");
  }
  return answer;
}

admission store_add(store *store, const new_job *job) {
  admission answer = {.verdict = JOB_QUEUE_FULL};
  if (find_by_key(store, job, &answer)) {
    return answer;
  }
  bool first = store->queued < 0;
  if (first) {
    store->queued = store_count_queued(store, job->max_queued);
  }
  if (store->queued >= job->max_queued || store->status != STORE_OK) {
    return answer;
  }
  store->bytes_added += job->task.size;
  if (!store->driver->has_room(store, store->bytes_added)) {
    store_fail(store, STORE_FULL, "the disk is nearly full");
  }
  return insert(store, job);
}

void store_cancel(store *store, const char *owner, const char *id, bool force) {
  static const char *const end =
      "UPDATE lowdist_jobs SET status = " CANCELLED ", finished_at = lowdist_now()"
      " WHERE id = $2 AND owner || '' = $1 AND status + 0 <= $3 RETURNING serial";
  static const char *const ask =
      "UPDATE lowdist_jobs SET cancel_requested = 1"
      " WHERE id = $2 AND owner || '' = $1 AND status + 0 <= " RUNNING " RETURNING serial";
  /* `ask` comes first because it locks the row. No worker can then claim the job or hand it back
   * before `end` has looked at its status. */
  if (store_run_for_integer(store, ask, SQL_VALUES(sql_text(owner), sql_text(id))) == 0) {
    return;
  }
  store_announce(store, NOTICE_STOP, id);
  sql_value highest = sql_integer(force ? JOB_RUNNING : JOB_QUEUED);
  if (store_run_for_integer(store, end, SQL_VALUES(sql_text(owner), sql_text(id), highest)) != 0) {
    store_announce(store, NOTICE_ENDED, id);
  }
}

bool store_delete(store *store, const char *owner, const char *id) {
  static const char *const text =
      "DELETE FROM lowdist_jobs WHERE id = $2 AND owner || '' = $1 RETURNING serial";
  if (store_run_for_integer(store, text, SQL_VALUES(sql_text(owner), sql_text(id))) == 0) {
    return false;
  }
  store_announce(store, NOTICE_STOP, id);
  store_announce(store, NOTICE_ENDED, id);
  return true;
}
