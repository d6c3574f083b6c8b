/* The tables. A released step never changes: a new version appends a step, which only adds, so
 * that processes of the version before can finish their work during an upgrade. */
#ifndef SERVER_STORE_SCHEMA_H
#define SERVER_STORE_SCHEMA_H

/* Times are milliseconds since 1970 by the database's clock. `status` is a job_status. A job's task
 * and result lie in lowdist_parts in pieces, so that neither the database nor its client holds a
 * copy of the whole. */
#define SCHEMA_1(serial_type, blob_type)                                                           \
  "CREATE TABLE lowdist_jobs ("                                                                    \
  "  serial " serial_type " PRIMARY KEY,"                                                          \
  "  id TEXT NOT NULL UNIQUE,"                                                                     \
  "  owner TEXT NOT NULL,"                                                                         \
  "  status BIGINT NOT NULL,"                                                                      \
  "  attempt BIGINT NOT NULL DEFAULT 0,"                                                           \
  "  crashes BIGINT NOT NULL DEFAULT 0,"                                                           \
  "  cancel_requested BIGINT NOT NULL DEFAULT 0,"                                                  \
  "  lease_until BIGINT,"                                                                          \
  "  created_at BIGINT NOT NULL,"                                                                  \
  "  started_at BIGINT,"                                                                           \
  "  finished_at BIGINT,"                                                                          \
  "  idempotency_key TEXT,"                                                                        \
  "  fingerprint TEXT,"                                                                            \
  "  task_size BIGINT NOT NULL,"                                                                   \
  "  result_size BIGINT NOT NULL DEFAULT 0,"                                                       \
  "  summary " blob_type ","                                                                       \
  "  digest " blob_type ","                                                                        \
  "  error " blob_type ");"                                                                        \
  "CREATE INDEX lowdist_jobs_by_status ON lowdist_jobs (status, serial);"                          \
  "CREATE INDEX lowdist_jobs_by_owner ON lowdist_jobs (owner, serial);"                            \
  "CREATE INDEX lowdist_jobs_by_end ON lowdist_jobs (finished_at) WHERE finished_at IS NOT NULL;"  \
  "CREATE UNIQUE INDEX lowdist_jobs_by_key ON lowdist_jobs (owner, idempotency_key)"               \
  "  WHERE idempotency_key IS NOT NULL;"                                                           \
  "CREATE TABLE lowdist_parts ("                                                                   \
  "  job BIGINT NOT NULL REFERENCES lowdist_jobs ON DELETE CASCADE,"                               \
  "  kind BIGINT NOT NULL,"                                                                        \
  "  start BIGINT NOT NULL,"                                                                       \
  "  data " blob_type " NOT NULL,"                                                                 \
  "  PRIMARY KEY (job, kind, start));"

#define ADD_TO_JOBS(column) "ALTER TABLE lowdist_jobs ADD COLUMN " column ";"
#define ADD_NUMBER_TO_JOBS(name) ADD_TO_JOBS(name " BIGINT NOT NULL DEFAULT 0")

/* A job's proof and its origin are further kinds of part. `losses` counts the attempts whose lease
 * ran out. A callback is pending while it has a `callback_due`.
 *
 * A claim's first lease is `claimed_until`, and its renewals are in lowdist_leases. That table has
 * no foreign key, whose check would wait for the job's row. `lease_until` is left to processes of
 * version 1: they see no renewal, and would take every job back when its first lease ran out.
 *
 * lowdist_usage has each owner's solving time as of `noted_at`, in a row for each process, so that
 * none waits for another. */
#define SCHEMA_2                                                                                   \
  ADD_TO_JOBS("name TEXT")                                                                         \
  ADD_NUMBER_TO_JOBS("proof_size")                                                                 \
  ADD_NUMBER_TO_JOBS("origin_size")                                                                \
  ADD_NUMBER_TO_JOBS("spent_us")                                                                   \
  ADD_NUMBER_TO_JOBS("losses")                                                                     \
  ADD_TO_JOBS("claimed_until BIGINT")                                                              \
  ADD_TO_JOBS("max_attempts BIGINT")                                                               \
  ADD_TO_JOBS("callback_url TEXT")                                                                 \
  ADD_TO_JOBS("callback_receiver TEXT")                                                            \
  ADD_TO_JOBS("callback_due BIGINT")                                                               \
  ADD_NUMBER_TO_JOBS("callback_tries")                                                             \
  ADD_TO_JOBS("callback_tried_at BIGINT")                                                          \
  ADD_TO_JOBS("callback_answer BIGINT")                                                            \
  ADD_TO_JOBS("callback_error TEXT")                                                               \
  "CREATE INDEX lowdist_jobs_by_name ON lowdist_jobs (owner, name, serial) WHERE name IS NOT "     \
  "NULL;"                                                                                          \
  "CREATE INDEX lowdist_jobs_queued ON lowdist_jobs ((owner || ''), serial) WHERE status + 0 = 0;" \
  "CREATE INDEX lowdist_jobs_by_callback ON lowdist_jobs (callback_receiver, callback_due)"        \
  "  WHERE callback_due IS NOT NULL AND status + 0 > 1;"                                           \
  "CREATE TABLE lowdist_leases ("                                                                  \
  "  job TEXT NOT NULL,"                                                                           \
  "  attempt BIGINT NOT NULL,"                                                                     \
  "  lease_until BIGINT NOT NULL,"                                                                 \
  "  spent_us BIGINT NOT NULL,"                                                                    \
  "  PRIMARY KEY (job, attempt));"                                                                 \
  "CREATE TABLE lowdist_usage ("                                                                   \
  "  owner TEXT NOT NULL,"                                                                         \
  "  process BIGINT NOT NULL,"                                                                     \
  "  used_us BIGINT NOT NULL,"                                                                     \
  "  noted_at BIGINT NOT NULL,"                                                                    \
  "  PRIMARY KEY (owner, process));"

#endif
