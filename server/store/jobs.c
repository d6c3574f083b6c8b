/* What callers do with their jobs, once they are added. */
#include "server/store/driver.h"

#define JOB_COLUMNS                                                                                \
  "serial, id, status, created_at, started_at, finished_at, task_size, result_size, summary,"      \
  " digest, error, proof_size, callback_url, callback_due, callback_tries, callback_tried_at,"     \
  " callback_answer, callback_error"
enum { FIRST_CALLBACK_COLUMN = 12, JOB_COLUMN_COUNT = 18 };

void stored_job_free(stored_job *job) {
  buffer *const owned[] = {&job->summary, &job->digest,       &job->error,
                           &job->task,    &job->result,       &job->proof,
                           &job->origin,  &job->callback_url, &job->callback_error};
  for (size_t i = 0; i < sizeof owned / sizeof(buffer *); i++) {
    buffer_free(owned[i]);
  }
  *job = (stored_job){0};
}

job_view stored_job_view(const stored_job *job) {
  job_view view = {.id = job->id,
                   .status = job->status,
                   .created_at = job->created_at,
                   .started_at = job->started_at,
                   .finished_at = job->finished_at,
                   .summary = buffer_span(&job->summary),
                   .task = buffer_span(&job->task),
                   .digest = buffer_span(&job->digest),
                   .result = buffer_span(&job->result),
                   .proof = buffer_span(&job->proof),
                   .error = buffer_span(&job->error),
                   .callback = job->callback};
  view.callback.url = job->callback_url.data;
  view.callback.last_error = job->callback_error.data;
  return view;
}

static bool read_bytes(buffer *out, const sql_value *column) {
  if (column->kind == SQL_BLOB || column->kind == SQL_TEXT) {
    buffer_add(out, column->data, column->size);
  }
  return !out->failed;
}

static bool read_callback(stored_job *job, const sql_value *columns) {
  job->callback = (callback_view){.is_pending = columns[1].kind != SQL_NULL,
                                  .attempts = columns[2].integer,
                                  .last_attempt_at = columns[3].integer,
                                  .last_status = columns[4].integer};
  return read_bytes(&job->callback_url, &columns[0]) &&
         read_bytes(&job->callback_error, &columns[5]);
}

static bool read_job(stored_job *job, const sql_value *columns) {
  *job = (stored_job){.serial = columns[0].integer,
                      .status = (job_status)columns[2].integer,
                      .created_at = columns[3].integer,
                      .started_at = columns[4].integer,
                      .finished_at = columns[5].integer,
                      .task_size = (size_t)columns[6].integer,
                      .result_size = (size_t)columns[7].integer,
                      .proof_size = (size_t)columns[11].integer};
  SQL_COPY_TEXT(job->id, columns[1]);
  return job->status <= JOB_FAILED && read_bytes(&job->summary, &columns[8]) &&
         read_bytes(&job->digest, &columns[9]) && read_bytes(&job->error, &columns[10]) &&
         read_callback(job, columns + FIRST_CALLBACK_COLUMN);
}

static bool read_job_and_part(void *context, const sql_value *columns) {
  stored_job *job = context;
  return (job->serial != 0 || read_job(job, columns)) &&
         store_read_part(job, columns + JOB_COLUMN_COUNT);
}

/* The job and its parts are read in one statement, which sees one state even while a worker
 * replaces the result. For a job above the size limit the CASE is NULL, and joins no parts. */
#define JOB_WITH_PARTS(size, kinds)                                                                \
  "SELECT " JOB_COLUMNS ", kind, start, data FROM lowdist_jobs LEFT JOIN lowdist_parts"            \
  " ON job = CASE WHEN " size " <= $3 THEN serial END AND " kinds                                  \
  " WHERE id = $2 AND owner || '' = $1"

void store_look_up(store *store, job_lookup *const *lookups, size_t count) {
  static const char *const with_result =
      JOB_WITH_PARTS("task_size + result_size", "kind <= " SQL_PART_RESULT);
  static const char *const with_proof = JOB_WITH_PARTS("proof_size", "kind = " SQL_PART_PROOF);
  store_start_call(store);
  for (size_t i = 0; i < count; i++) {
    job_lookup *each = lookups[i];
    each->job = (stored_job){0};
    store_send(store, (sql_query){each->with_proof ? with_proof : with_result,
                                  SQL_VALUES(sql_text(each->owner), sql_text(each->id),
                                             sql_size(each->most_bytes)),
                                  read_job_and_part, &each->job});
  }
  store_settle(store);
  for (size_t i = 0; i < count; i++) {
    lookups[i]->status = store->status;
  }
}

store_status store_get(store *store, const char *owner, const char *id, size_t most_bytes,
                       stored_job *job) {
  job_lookup lookup = {owner, id, .most_bytes = most_bytes};
  store_look_up(store, (job_lookup *[]){&lookup}, 1);
  *job = lookup.job;
  return lookup.status;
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

/* $1 is the owner, $2 the cursor, $3 the limit, and $4 has a bit for each status that is wanted. */
#define WANTED(status) "($4 >> CAST(" status " AS INTEGER)) & 1 = 1"
#define NEWEST(columns, condition)                                                                 \
  "SELECT " columns " FROM lowdist_jobs WHERE " condition " AND serial < $2"                       \
  " ORDER BY serial DESC LIMIT $3"
#define NEWEST_WITH(status)                                                                        \
  "SELECT * FROM (" NEWEST(                                                                        \
      JOB_COLUMNS, WANTED(status) " AND owner || '' = $1 AND status = " status) ") AS page"

store_status store_list(store *store, const job_listing *listing) {
  static const char *const by_name =
      NEWEST(JOB_COLUMNS, "owner = $1 AND name = $5 AND " WANTED("status"));
  static const char *const by_owner = NEWEST(JOB_COLUMNS, "owner = $1 AND " WANTED("status"));
  /* Most jobs have succeeded, so only the other statuses are worth their index. */
  /* clang-format off */
  static const char *const by_status =
      NEWEST_WITH(QUEUED) " UNION ALL " NEWEST_WITH(RUNNING) " UNION ALL "
      NEWEST_WITH(CANCELLED) " UNION ALL " NEWEST_WITH(FAILED) " ORDER BY 1 DESC LIMIT $3";
  /* clang-format on */
  unsigned statuses = listing->statuses != 0 ? listing->statuses : ~0U;
  const char *text = statuses & (1U << JOB_SUCCEEDED) ? by_owner : by_status;
  sql_value name = {.kind = SQL_END};
  if (listing->name != NULL) {
    text = by_name;
    name = sql_text(listing->name);
  }
  store_start_call(store);
  store_run(store, (sql_query){text,
                               SQL_VALUES(sql_text(listing->owner), sql_integer(listing->before),
                                          sql_integer(listing->limit), sql_integer(statuses), name),
                               visit_job, (void *)listing});
  return store->status;
}

void store_cancel(store *store, const char *owner, const char *id, bool force) {
  static const char *const end =
      "UPDATE lowdist_jobs SET status = " CANCELLED ", finished_at = lowdist_now()"
      " WHERE id = $2 AND owner || '' = $1 AND status + 0 <= $3 RETURNING " HAS_CALLBACK;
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
  int64_t has_callback = 0;
  if (store_run(store, (sql_query){end, SQL_VALUES(sql_text(owner), sql_text(id), highest),
                                   sql_read_integer, &has_callback}) > 0) {
    store_announce_end(store, id, has_callback != 0);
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
