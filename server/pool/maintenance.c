#include "server/pool/maintenance.h"

#include "server/base/clock.h"

enum {
  ROUNDS_PER_LEASE = 5, /* so that a few late rounds do not lose a lease */
  MOST_PERIOD_MS = 1000,
  RETRY_MS = 100,
  MOST_COUNTED = 100000, /* queued jobs; counting takes time in their number */
  EXPIRY_BACKLOG = 50,   /* a round that deletes this many jobs is followed by another at once */
};

static void count_crash(maintenance *maintenance, store *store) {
  const crash_report *crash = &maintenance->settings.crash;
  job_claim claim = {.attempt = crash->attempt};
  memcpy(claim.id, crash->id, JOB_ID_SIZE - 1);
  problem error = {0};
  buffer rendered = {0};
  problem_set(&error, PROBLEM_JOB_CRASHED,
              "This job crashed its worker %d times (%s), so it will not run again. That is a bug "
              "in lowdist: please report it with the job's graph.",
              MAX_CRASHES, strsignal(crash->signal));
  render_problem(&error, &rendered);
  maintenance->crashes =
      store_count_crash(store, &claim, rendered.failed ? (span){0} : buffer_span(&rendered));
  buffer_free(&rendered);
}

static void apply_round(write_order *order, store *store) {
  maintenance *self = CONTAINER_OF(order, maintenance, order);
  const maintenance_settings *settings = &self->settings;
  if (settings->crash.attempt > 0) {
    count_crash(self, store);
  }
  /* Renewing comes first, so that this process does not take back its own jobs. */
  pool_renew(settings->pool, store);
  self->recovered_count = 0;
  while (clock_steady_ms() >= self->recover_after &&
         self->recovered_count < MAINTENANCE_MOST_RECOVERED &&
         store_recover(store, &self->recovered[self->recovered_count])) {
    self->recovered_count++;
  }
  self->expired_count =
      settings->retention_ms > 0 ? store_expire(store, settings->retention_ms) : 0;
  self->queued = store_count_queued(store, MOST_COUNTED);
  self->disk_full = !store_has_room(store);
}

/* Logs and counts only after the commit, because apply_round may run twice or be rolled back. */
static void note_round(maintenance *maintenance) {
  maintenance_settings *settings = &maintenance->settings;
  if (settings->crash.attempt > 0 && maintenance->crashes >= MAX_CRASHES) {
    metrics_add(settings->metrics, METRIC_FAILED, 1);
    LOG(settings->log, LOG_ERROR, "job_failed", LOG_TEXT("job_id", settings->crash.id),
        LOG_TEXT("code", problem_name(PROBLEM_JOB_CRASHED)));
  }
  settings->crash.attempt = 0;
  for (size_t i = 0; i < maintenance->recovered_count; i++) {
    LOG(settings->log, LOG_WARNING, "job_recovered",
        LOG_TEXT("job_id", maintenance->recovered[i].id),
        LOG_NUMBER("attempt", maintenance->recovered[i].attempt));
  }
  metrics_add(settings->metrics, METRIC_RECOVERED, (int64_t)maintenance->recovered_count);
  metrics_add(settings->metrics, METRIC_EXPIRED, (int64_t)maintenance->expired_count);
  metrics_set(settings->metrics, METRIC_QUEUED, maintenance->queued);
}

static void finish_round(write_order *order, store_status status) {
  maintenance *self = CONTAINER_OF(order, maintenance, order);
  int64_t now = clock_steady_ms(), period = self->settings.lease_ms / ROUNDS_PER_LEASE;
  if (status != STORE_OK) {
    /* An outage may have let every lease run out. Workers that are still alive get time to renew
     * theirs before their jobs are taken back. */
    self->recover_after = now + self->settings.lease_ms / 2;
    self->due_at = now + RETRY_MS;
    return;
  }
  note_round(self);
  if (period > MOST_PERIOD_MS) {
    period = MOST_PERIOD_MS;
  }
  self->due_at = self->expired_count >= EXPIRY_BACKLOG ? now : now + period;
}

void maintenance_init(maintenance *maintenance, const maintenance_settings *settings) {
  maintenance->settings = *settings;
  maintenance->order = (write_order){.apply = apply_round, .done = finish_round};
}

void maintenance_tick(maintenance *maintenance) {
  if (clock_steady_ms() >= maintenance->due_at) {
    maintenance->due_at = INT64_MAX;
    writer_submit(maintenance->settings.writer, &maintenance->order);
  }
}
