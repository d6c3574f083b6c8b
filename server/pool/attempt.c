#include "server/pool/attempt.h"

#include "api/output/outcome.h"
#include "server/base/clock.h"
#include "server/pool/crash.h"

#include <malloc.h>
#include <stdlib.h>

enum { RETRY_MS = 250, LARGE_JOB_BYTES = 1 << 20, LONG_JOB_US = 500000 };
/* After a save, progress waits PROGRESS_SHARE times as long as the save took, up to MOST_PAUSE_MS.
 * So a job with a large result cannot keep the writer busy. */
enum { PROGRESS_SHARE = 10, MOST_PAUSE_MS = 3000 };

static void draft_free(draft *unwanted) {
  packed_result_free(&unwanted->packed);
  buffer_free(&unwanted->error);
  *unwanted = (draft){0};
}

static draft draft_take(draft *from) {
  draft taken = *from;
  *from = (draft){0};
  return taken;
}

void attempt_free(attempt *attempt) {
  stored_job_free(&attempt->job);
  draft_free(&attempt->next);
  draft_free(&attempt->sent);
  free(attempt);
}

void attempt_begin(attempt *attempt) {
  const stored_job *job = &attempt->job;
  memcpy(attempt->claim.id, job->id, JOB_ID_SIZE);
  memcpy(attempt->owner, job->owner, OWNER_SIZE);
  attempt->claim.attempt = job->attempt;
  attempt->earlier_us = job->spent_us;
  attempt->is_first = job->result_size == 0;
  attempt->claimed_at = clock_steady_ms();
}

int64_t attempt_spent_us(const attempt *attempt) {
  int64_t began = attempt->began_us, whole = attempt->microseconds;
  return attempt->earlier_us + (whole > 0 || began == 0 ? whole : clock_steady_us() - began);
}

/* The solver starts helper threads that this file sees only when they poll it. So each poll marks
 * its thread as working on this job, in case that thread crashes. */
static attempt *polled(void *context) {
  attempt *attempt = context;
  crash_suspect(attempt->claim.id, attempt->claim.attempt);
  return attempt;
}

static bool is_stopped(void *context) { return polled(context)->stop; }

static unsigned core_count(void *context) { return polled(context)->cores; }

static void keep_progress(void *context, packed_result *better) {
  attempt *attempt = context;
  pthread_mutex_lock(attempt->lock);
  draft older = attempt->next;
  attempt->next = (draft){.present = true, .status = JOB_RUNNING, .packed = *better};
  pthread_mutex_unlock(attempt->lock);
  *better = (packed_result){0};
  draft_free(&older);
}

draft attempt_solve(attempt *attempt) {
  const pool_settings *pool = attempt->settings;
  solve_settings settings = {.max_time = pool->max_time,
                             .memory_limit = pool->job_memory,
                             .proof_limit = pool->max_proof,
                             .spent_seconds = (double)attempt->earlier_us / 1e6,
                             .origin = buffer_span(&attempt->job.origin),
                             .context = attempt,
                             .cancelled = is_stopped,
                             .cores = core_count,
                             .progress = keep_progress};
  draft last = {.present = true};
  problem error;
  LOG(pool->log, LOG_INFO, "job_started", LOG_TEXT("job_id", attempt->claim.id),
      LOG_NUMBER("attempt", attempt->claim.attempt));
  attempt->began_us = clock_steady_us();
  crash_suspect(attempt->claim.id, attempt->claim.attempt);
  /* A stopped job is reported as queued. The store turns that into cancelled if a caller asked for
   * the stop; otherwise the job runs again. */
  if (solve_task(buffer_span(&attempt->job.task), buffer_span(&attempt->job.result), &settings,
                 &last.packed, &error)) {
    last.status = last.packed.stopped_by == LOWDIST_STOP_CANCEL ? JOB_QUEUED : JOB_SUCCEEDED;
  } else if (attempt->stop) {
    last.status = JOB_QUEUED;
  } else {
    last.status = JOB_FAILED;
    render_problem(&error, &last.error);
    LOG(pool->log, LOG_ERROR, "job_failed", LOG_TEXT("job_id", attempt->claim.id),
        LOG_TEXT("code", problem_name(error.code)), LOG_TEXT("detail", error.detail));
  }
  crash_suspect_nobody();
  attempt->microseconds = clock_steady_us() - attempt->began_us + 1;
  histogram_add(&pool->metrics->solving, attempt->microseconds);
  bool large = attempt->job.task.size > LARGE_JOB_BYTES || attempt->microseconds > LONG_JOB_US;
  stored_job_free(&attempt->job);
  /* glibc would otherwise keep the freed memory, and an idle server would look large. */
  if (large) {
    malloc_trim(0);
  }
  return last;
}

static void apply_save(write_order *order, store *store) {
  attempt *self = CONTAINER_OF(order, attempt, save);
  job_report report = {.status = self->sent.status,
                       .result = buffer_span(&self->sent.packed.result),
                       .digest = buffer_span(&self->sent.packed.digest),
                       .proof = buffer_span(&self->sent.packed.proof),
                       .error =
                           self->sent.error.failed ? (span){0} : buffer_span(&self->sent.error),
                       .is_first = self->is_first,
                       .spent_us = attempt_spent_us(self)};
  self->sent_at = clock_steady_ms();
  self->is_first = false;
  store_report(store, &self->claim, &report, &self->stored);
  if (report.status != JOB_RUNNING && self->microseconds > 0) {
    store_charge(store, self->owner, self->microseconds);
  }
}

static const char *end_event(const attempt *attempt) {
  if (!attempt->stored.was_current) {
    return "attempt_discarded";
  }
  return job_has_ended(attempt->stored.status) ? "job_finished" : "job_handed_back";
}

static void note_end(const attempt *attempt) {
  static const metric counters[] = {[JOB_SUCCEEDED] = METRIC_SUCCEEDED,
                                    [JOB_CANCELLED] = METRIC_CANCELLED,
                                    [JOB_FAILED] = METRIC_FAILED};
  bool ended = attempt->stored.was_current && job_has_ended(attempt->stored.status);
  const packed_result *packed = &attempt->sent.packed;
  if (ended) {
    metrics_add(attempt->settings->metrics, counters[attempt->stored.status], 1);
  }
  LOG(attempt->settings->log, LOG_INFO, end_event(attempt), LOG_TEXT("job_id", attempt->claim.id),
      LOG_NUMBER("attempt", attempt->claim.attempt),
      LOG_TEXT("status", ended ? job_status_names[attempt->stored.status] : NULL),
      LOG_TEXT("outcome", packed->result.size > 0 ? outcome_name(packed->outcome) : NULL),
      LOG_TEXT("stopped_by", stop_name(packed->stopped_by)),
      LOG_NUMBER("seconds", (double)attempt->microseconds / 1e6));
}

/* On the writer's thread. The lock's address is copied first, because `settled` frees the attempt.
 * A report that could not be stored is sent again, unless there is a newer one. */
static void finish_save(write_order *order, store_status status) {
  attempt *self = CONTAINER_OF(order, attempt, save);
  pthread_mutex_t *lock = self->lock;
  bool settled = status == STORE_OK && self->sent.status != JOB_RUNNING;
  int64_t now = clock_steady_ms(), pause = (now - self->sent_at) * PROGRESS_SHARE;
  if (settled) {
    note_end(self);
  }
  if (status == STORE_OK && !self->stored.was_current) {
    self->stop = true;
  }
  pthread_mutex_lock(lock);
  draft sent = draft_take(&self->sent);
  self->saving = false;
  self->save_after = now + (pause < MOST_PAUSE_MS ? pause : MOST_PAUSE_MS);
  if (settled) {
    self->settled(self);
  } else if (status != STORE_OK) {
    self->save_after += RETRY_MS;
    if (!self->next.present) {
      self->next = draft_take(&sent);
    }
  } else if (self->next.present && self->next.status != JOB_RUNNING) {
    attempt_flush(self, INT64_MAX);
  }
  pthread_mutex_unlock(lock);
  draft_free(&sent);
}

void attempt_flush(attempt *attempt, int64_t now) {
  if (attempt->next.present && !attempt->saving && now >= attempt->save_after) {
    attempt->saving = true;
    attempt->sent = draft_take(&attempt->next);
    attempt->save = (write_order){.apply = apply_save, .done = finish_save};
    writer_submit(attempt->settings->writer, &attempt->save);
  }
}

void attempt_end(attempt *attempt, draft last) {
  if (last.packed.result.size == 0) { /* keep any progress that has not been stored yet */
    last.packed = attempt->next.packed;
    attempt->next.packed = (packed_result){0};
  }
  draft_free(&attempt->next);
  attempt->next = last;
  attempt_flush(attempt, INT64_MAX);
}
