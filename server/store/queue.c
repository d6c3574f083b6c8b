/* What workers do with the jobs that they have claimed, and the queue's maintenance. */
#include "server/store/driver.h"

/* Only the job's current attempt may write. A worker that lost its lease may still be running, and
 * its reports then match no row. */
#define WHERE_CURRENT " WHERE id = $1 AND attempt = $2 AND status + 0 = " RUNNING
#define CLAIM_VALUES(claim) sql_text((claim)->id), sql_integer((claim)->attempt)

enum { EXPIRE_JOBS = 200, EXPIRE_BYTES = 64 << 20, USAGE_KEPT_MS = 86400000 };

void store_renew(store *store, const job_claim *claim, int64_t spent_us) {
  static const char *const text =
      "INSERT INTO lowdist_leases VALUES ($1, $2, lowdist_now() + $3, $4)"
      " ON CONFLICT (job, attempt) DO UPDATE SET lease_until = excluded.lease_until, spent_us = $4";
  store_send(store, (sql_query){.text = text,
                                .values = SQL_VALUES(CLAIM_VALUES(claim),
                                                     sql_integer(store->settings->lease_ms),
                                                     sql_integer(spent_us))});
}

static bool stop_if_none(void *stop, const sql_value *columns) {
  if (columns[0].integer == 0) {
    *(_Atomic bool *)stop = true;
  }
  return true;
}

void store_check_claim(store *store, const job_claim *claim, _Atomic bool *stop) {
  static const char *const text =
      "SELECT count(*) FROM lowdist_jobs" WHERE_CURRENT " AND cancel_requested = 0";
  store_send(store, (sql_query){text, SQL_VALUES(CLAIM_VALUES(claim)), stop_if_none, (void *)stop});
}

typedef struct {
  job_claim claim;
  job_report report;
  report_outcome *outcome, unwanted;
  int64_t serial;
  bool has_callback;
} reporting;

static bool read_reported(void *context, const sql_value *columns) {
  reporting *self = context;
  self->serial = columns[0].integer;
  *self->outcome = (report_outcome){true, (job_status)columns[1].integer};
  self->has_callback = columns[2].integer != 0;
  return true;
}

static void store_result(store *store, void *context) {
  static const char *const drop = "DELETE FROM lowdist_parts WHERE job = $1"
                                  " AND kind BETWEEN " SQL_PART_RESULT " AND " SQL_PART_PROOF;
  const reporting *self = context;
  if (!self->outcome->was_current) {
    return;
  }
  if (self->report.result.size > 0) {
    if (!self->report.is_first) {
      store_send(store, (sql_query){.text = drop, .values = SQL_VALUES(sql_integer(self->serial))});
    }
    store_write_parts(store, self->serial, PART_RESULT, self->report.result);
    store_write_parts(store, self->serial, PART_PROOF, self->report.proof);
  }
  if (job_has_ended(self->outcome->status)) {
    store_announce_end(store, self->claim.id, self->has_callback);
  } else {
    store_announce(store, NOTICE_CHANGED, self->claim.id);
  }
  if (self->outcome->status == JOB_QUEUED) {
    store_announce(store, NOTICE_QUEUED, "");
  }
}

/* $3 is the reported status, and $4 the size of the new result or 0. A job that is handed back
 * becomes cancelled if that was requested. If it has no result yet, it also loses its
 * started_at. */
void store_report(store *store, const job_claim *claim, const job_report *report,
                  report_outcome *outcome) {
  static const char *const text =
      "UPDATE lowdist_jobs SET"
      " status = CASE WHEN $3 = " QUEUED " AND cancel_requested = 1 THEN " CANCELLED " ELSE $3 END,"
      " finished_at = CASE WHEN $3 > " RUNNING " OR ($3 = " QUEUED " AND cancel_requested = 1)"
      "  THEN lowdist_now() END,"
      " started_at = CASE WHEN $3 > " QUEUED " OR $4 + result_size > 0 THEN started_at END,"
      " result_size = CASE WHEN $4 > 0 THEN $4 ELSE result_size END,"
      " proof_size = CASE WHEN $4 > 0 THEN $7 ELSE proof_size END,"
      " spent_us = CASE WHEN $8 > spent_us THEN $8 ELSE spent_us END,"
      " digest = coalesce($5, digest), error = $6" WHERE_CURRENT
      " RETURNING serial, status, " HAS_CALLBACK;
  reporting *self = store_scratch(store, sizeof *self);
  if (self == NULL) {
    return;
  }
  *self = (reporting){*claim, *report, .outcome = outcome ? outcome : &self->unwanted};
  *self->outcome = (report_outcome){0};
  store_send(store, (sql_query){text,
                                SQL_VALUES(CLAIM_VALUES(claim), sql_integer(report->status),
                                           sql_size(report->result.size), sql_blob(report->digest),
                                           sql_blob(report->error), sql_size(report->proof.size),
                                           sql_integer(report->spent_us)),
                                read_reported, self});
  store_then(store, store_result, self);
}

int64_t store_count_crash(store *store, const job_claim *claim, span error) {
  static const char *const text =
      "UPDATE lowdist_jobs SET crashes = crashes + 1" WHERE_CURRENT " RETURNING crashes";
  int64_t crashes = store_run_for_integer(store, text, SQL_VALUES(CLAIM_VALUES(claim)));
  job_report again = {.status = JOB_QUEUED}, failure = {.status = JOB_FAILED, .error = error};
  store_report(store, claim, crashes < MAX_CRASHES ? &again : &failure, NULL);
  return crashes;
}

typedef struct {
  job_recovery *recovery;
  struct {
    char owner[OWNER_SIZE];
    bool was_last;
    int64_t spent_us, stored_us;
  } details[MOST_RECOVERED];
} recovering;

static bool read_lapsed(void *context, const sql_value *columns) {
  recovering *self = context;
  job_recovery *recovery = self->recovery;
  job_claim *claim = &recovery->lost[recovery->count].claim;
  SQL_COPY_TEXT(claim->id, columns[0]);
  claim->attempt = columns[1].integer;
  SQL_COPY_TEXT(self->details[recovery->count].owner, columns[2]);
  self->details[recovery->count].was_last = columns[3].integer != 0;
  self->details[recovery->count].stored_us = columns[4].integer;
  self->details[recovery->count].spent_us = columns[5].integer;
  recovery->count += recovery->is_alive == NULL || !recovery->is_alive(recovery->context, claim);
  return true;
}

static void take_back(store *store, void *context) {
  static const char *const text = "UPDATE lowdist_jobs SET losses = losses + 1" WHERE_CURRENT;
  recovering *self = context;
  for (size_t i = 0; i < self->recovery->count; i++) {
    lost_attempt *lost = &self->recovery->lost[i];
    job_report report = {.status = JOB_QUEUED, .spent_us = self->details[i].spent_us};
    if (self->details[i].was_last) {
      report.status = JOB_FAILED;
      report.error = self->recovery->error;
    }
    store_send(store, (sql_query){.text = text, .values = SQL_VALUES(CLAIM_VALUES(&lost->claim))});
    store_report(store, &lost->claim, &report, &lost->outcome);
    int64_t used_us = report.spent_us - self->details[i].stored_us;
    store_charge(store, self->details[i].owner, used_us > 0 ? used_us : 0);
  }
}

void store_recover(store *store, job_recovery *recovery) {
  /* clang-format off */
#define RENEWAL(column) \
  "coalesce((SELECT " column " FROM lowdist_leases AS renewal" \
  " WHERE job = id AND renewal.attempt = lowdist_jobs.attempt), 0)"
  static const char *const text =
      "SELECT id, attempt, owner,"
      " " AS_NUMBER("losses + 1 >= coalesce(max_attempts, $2) AND cancel_requested = 0") ","
      " spent_us, " RENEWAL("renewal.spent_us") " FROM lowdist_jobs"
      " WHERE status = " RUNNING " AND coalesce(lease_until, claimed_until) < lowdist_now() - $1"
      " AND " RENEWAL("renewal.lease_until") " < lowdist_now() - $1 LIMIT $3" SQL_SKIP_LOCKED;
  /* clang-format on */
  recovery->count = 0;
  recovering *self = store_scratch(store, sizeof *self);
  if (self == NULL) {
    return;
  }
  self->recovery = recovery;
  int64_t own = store->settings->max_attempts;
  store_send(store, (sql_query){text,
                                SQL_VALUES(sql_integer(recovery->grace_ms),
                                           sql_integer(own > 0 ? own : DEFAULT_MAX_ATTEMPTS),
                                           sql_integer(MOST_RECOVERED)),
                                read_lapsed, self});
  store_then(store, take_back, self);
}

typedef struct {
  size_t *count;
  int64_t bytes, serials[EXPIRE_JOBS];
} expiry;

static bool read_expired(void *context, const sql_value *columns) {
  expiry *self = context;
  if (self->bytes < EXPIRE_BYTES) {
    self->serials[(*self->count)++] = columns[0].integer;
    self->bytes += columns[1].integer;
  }
  return true;
}

static void delete_expired(store *store, void *context) {
  const expiry *self = context;
  for (size_t i = 0; i < *self->count; i++) {
    store_send(store, (sql_query){.text = "DELETE FROM lowdist_jobs WHERE serial = $1",
                                  .values = SQL_VALUES(sql_integer(self->serials[i]))});
  }
}

/* Deletes only so much in one call, so that other writes are not held up. */
void store_expire(store *store, int64_t age_ms, size_t *count) {
  static const char *const text =
      "SELECT serial, task_size + result_size + proof_size + origin_size FROM lowdist_jobs"
      " WHERE finished_at <= lowdist_now() - $1"
      " AND (callback_due IS NULL OR finished_at <= lowdist_now() - $2)"
      " ORDER BY finished_at LIMIT $3" SQL_SKIP_LOCKED;
  *count = 0;
  expiry *self = store_scratch(store, sizeof *self);
  if (self != NULL) {
    self->count = count;
    store_send(store, (sql_query){text,
                                  SQL_VALUES(sql_integer(age_ms), sql_integer(CALLBACK_PATIENCE_MS),
                                             sql_integer(EXPIRE_JOBS)),
                                  read_expired, self});
    store_then(store, delete_expired, self);
  }
}

void store_sweep(store *store) {
  static const char *const leases =
      "DELETE FROM lowdist_leases WHERE (job, attempt) IN (SELECT job, attempt"
      " FROM lowdist_leases AS renewal WHERE lease_until < lowdist_now() AND coalesce((SELECT "
      "attempt"
      "  FROM lowdist_jobs WHERE id = job AND status + 0 = " RUNNING
      "), 0) <> attempt" SQL_SKIP_LOCKED ")";
  static const char *const usage =
      "DELETE FROM lowdist_usage WHERE (owner, process) IN (SELECT owner, process"
      " FROM lowdist_usage WHERE noted_at < lowdist_now() - $1" SQL_SKIP_LOCKED ")";
  store_send(store, (sql_query){.text = leases});
  store_send(store, (sql_query){.text = usage, .values = SQL_VALUES(sql_integer(USAGE_KEPT_MS))});
}

void store_count_queued(store *store, int64_t *count) {
  store_send(store, (sql_query){"SELECT count(*) FROM lowdist_jobs WHERE status = " QUEUED, NULL,
                                sql_read_integer, count});
}

bool store_has_room(store *store) {
  return store->status != STORE_OK || store->driver->has_room(store, 0);
}
