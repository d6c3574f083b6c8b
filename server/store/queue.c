/* What workers do with jobs, and the queue's maintenance. */
#include "server/store/driver.h"

#include <stdio.h>

/* Only the job's current attempt may write. A worker that lost its lease may still be running, and
 * its reports then match no row. */
#define WHERE_CURRENT " WHERE id = $1 AND attempt = $2 AND status + 0 = " RUNNING
#define CLAIM_VALUES(claim) sql_text((claim)->id), sql_integer((claim)->attempt)

enum { EXPIRE_JOBS = 200, EXPIRE_BYTES = 64 << 20 };

static bool read_claimed(void *context, const sql_value *columns) {
  stored_job *job = context;
  *job = (stored_job){.serial = columns[0].integer,
                      .status = JOB_RUNNING,
                      .attempt = columns[2].integer,
                      .task_size = (size_t)columns[3].integer,
                      .result_size = (size_t)columns[4].integer};
  snprintf(job->id, sizeof job->id, "%s", columns[1].data);
  return true;
}

static bool read_part(void *job, const sql_value *columns) { return store_read_part(job, columns); }

bool store_claim(store *store, size_t most_bytes, stored_job *job) {
  static const char *const text =
      "UPDATE lowdist_jobs SET status = " RUNNING ", attempt = attempt + 1,"
      " lease_until = lowdist_now() + $1, started_at = coalesce(started_at, lowdist_now())"
      " WHERE serial = (SELECT serial FROM lowdist_jobs WHERE status = " QUEUED
      "  AND task_size <= $2 ORDER BY status, serial LIMIT 1" SQL_SKIP_LOCKED ")"
      " RETURNING serial, id, attempt, task_size, result_size";
  *job = (stored_job){0};
  sql_value lease = sql_integer(store->settings->lease_ms);
  if (store_run(store, (sql_query){text, SQL_VALUES(lease, sql_size(most_bytes)), read_claimed,
                                   job}) == 0) {
    return false;
  }
  store_run(store, (sql_query){"SELECT kind, start, data FROM lowdist_parts WHERE job = $1",
                               SQL_VALUES(sql_integer(job->serial)), read_part, job});
  store_announce(store, NOTICE_CHANGED, job->id);
  return true;
}

bool store_renew(store *store, const job_claim *claim) {
  static const char *const text = "UPDATE lowdist_jobs SET lease_until = lowdist_now() + $3" //
      WHERE_CURRENT " RETURNING 1 - cancel_requested";
  sql_value lease = sql_integer(store->settings->lease_ms);
  return store_run_for_integer(store, text, SQL_VALUES(CLAIM_VALUES(claim), lease)) != 0 ||
         store->status != STORE_OK;
}

static bool read_reported(void *context, const sql_value *columns) {
  stored_job *job = context;
  job->serial = columns[0].integer;
  job->status = (job_status)columns[1].integer;
  return true;
}

/* $3 is the reported status, and $4 the size of the new result or 0. A job that is handed back
 * becomes cancelled if that was requested. If it has no result yet, it also loses its
 * started_at. */
bool store_report(store *store, const job_claim *claim, const job_report *report, job_status *now) {
  static const char *const text =
      "UPDATE lowdist_jobs SET"
      " status = CASE WHEN $3 = " QUEUED " AND cancel_requested = 1 THEN " CANCELLED " ELSE $3 END,"
      " finished_at = CASE WHEN $3 > " RUNNING " OR ($3 = " QUEUED " AND cancel_requested = 1)"
      "  THEN lowdist_now() END,"
      " started_at = CASE WHEN $3 > " QUEUED " OR $4 + result_size > 0 THEN started_at END,"
      " result_size = CASE WHEN $4 > 0 THEN $4 ELSE result_size END,"
      " digest = coalesce($5, digest), error = $6" WHERE_CURRENT " RETURNING serial, status";
  stored_job job = {0};
  if (store_run(store, (sql_query){text,
                                   SQL_VALUES(CLAIM_VALUES(claim), sql_integer(report->status),
                                              sql_size(report->result.size),
                                              sql_blob(report->digest), sql_blob(report->error)),
                                   read_reported, &job}) == 0) {
    return false;
  }
  if (report->result.size > 0) {
    store_run(store,
              (sql_query){.text = "DELETE FROM lowdist_parts WHERE job = $1 AND kind = $2",
                          .values = SQL_VALUES(sql_integer(job.serial), sql_integer(PART_RESULT))});
    store_write_parts(store, job.serial, PART_RESULT, report->result);
  }
  store_announce(store, job_has_ended(job.status) ? NOTICE_ENDED : NOTICE_CHANGED, claim->id);
  if (job.status == JOB_QUEUED) {
    store_announce(store, NOTICE_QUEUED, "");
  }
  *now = job.status;
  return true;
}

int64_t store_count_crash(store *store, const job_claim *claim, span error) {
  static const char *const text =
      "UPDATE lowdist_jobs SET crashes = crashes + 1" WHERE_CURRENT " RETURNING crashes";
  int64_t crashes = store_run_for_integer(store, text, SQL_VALUES(CLAIM_VALUES(claim)));
  job_report again = {.status = JOB_QUEUED}, failure = {.status = JOB_FAILED, .error = error};
  job_status now;
  store_report(store, claim, crashes < MAX_CRASHES ? &again : &failure, &now);
  return crashes;
}

static bool read_claim(void *context, const sql_value *columns) {
  job_claim *claim = context;
  snprintf(claim->id, sizeof claim->id, "%s", columns[0].data);
  claim->attempt = columns[1].integer;
  return true;
}

bool store_recover(store *store, job_claim *lapsed) {
  static const char *const text = "SELECT id, attempt FROM lowdist_jobs WHERE status = " RUNNING
                                  " AND lease_until < lowdist_now() LIMIT 1" SQL_SKIP_LOCKED;
  job_status now;
  return store_run(store, (sql_query){text, NULL, read_claim, lapsed}) > 0 &&
         store_report(store, lapsed, &(job_report){.status = JOB_QUEUED}, &now);
}

/* Deletes only so much in one call, so that other writes are not held up. */
size_t store_expire(store *store, int64_t age_ms) {
  static const char *const text =
      "DELETE FROM lowdist_jobs WHERE serial = (SELECT serial FROM lowdist_jobs"
      "  WHERE finished_at <= lowdist_now() - $1 ORDER BY finished_at LIMIT 1" SQL_SKIP_LOCKED ")"
      " RETURNING task_size + result_size";
  size_t count = 0;
  for (int64_t bytes = 0; count < EXPIRE_JOBS && bytes < EXPIRE_BYTES; count++) {
    int64_t freed = store_run_for_integer(store, text, SQL_VALUES(sql_integer(age_ms)));
    if (freed == 0) {
      break;
    }
    bytes += freed;
  }
  return count;
}

int64_t store_count_queued(store *store, int64_t most) {
  static const char *const text =
      "SELECT count(*) FROM (SELECT 1 FROM lowdist_jobs WHERE status = " QUEUED
      " LIMIT $1) AS waiting";
  return store_run_for_integer(store, text, SQL_VALUES(sql_integer(most)));
}

bool store_has_room(store *store) {
  return store->status != STORE_OK || store->driver->has_room(store, 0);
}
