#include "server/pool/maintenance.h"

#include "server/base/clock.h"

enum {
  RETRY_MS = 100,
  COUNTED_PER_ROUND = 100000, /* a longer queue is counted less often, as that takes longer */
  ROUNDS_PER_SWEEP = 10,
  EXPIRY_BACKLOG = 50, /* a round that deletes this many jobs is followed by another at once */
};

static span rendered(const problem *error, buffer *out) {
  buffer_free(out);
  render_problem(error, out);
  return out->failed ? (span){0} : buffer_span(out);
}

static void count_crash(maintenance *maintenance, store *store) {
  const crash_report *crash = &maintenance->settings.crash;
  job_claim claim = {.attempt = crash->attempt};
  memcpy(claim.id, crash->id, JOB_ID_SIZE - 1);
  problem error = {0};
  problem_set(&error, PROBLEM_JOB_CRASHED,
              "This job crashed its worker %d times (%s), so it will not run again. That is a bug "
              "in lowdist: please report it with the job's graph.",
              MAX_CRASHES, strsignal(crash->signal));
  maintenance->crashes =
      store_count_crash(store, &claim, rendered(&error, &maintenance->crash_error));
}

static bool is_own(void *pool, const job_claim *claim) { return pool_holds(pool, claim); }

/* While this process waited for the store, a healthy worker may have done so too. So that time does
 * not count against any lease. A process that has just started knows nothing of it yet. */
static void recover(maintenance *maintenance, store *store) {
  job_recovery *recovery = &maintenance->recovery;
  recovery->count = 0;
  if (maintenance->round == 0) {
    return;
  }
  recovery->grace_ms = clock_steady_ms() - maintenance->asked_at;
  for (size_t i = 0; i < ROUNDS_PER_LEASE; i++) {
    recovery->grace_ms += maintenance->delays[i];
  }
  problem error = {0};
  problem_set(&error, PROBLEM_TOO_MANY_ATTEMPTS,
              "This job's worker died or fell silent in as many attempts as the server allows "
              "(--max-attempts), so it will not run again. The usual cause is a kill for want of "
              "memory: lower --job-memory, or give the workers more.");
  recovery->error = rendered(&error, &maintenance->loss_error);
  recovery->is_alive = is_own;
  recovery->context = maintenance->settings.pool;
  store_recover(store, recovery);
}

static void apply_round(write_order *order, store *store) {
  maintenance *self = CONTAINER_OF(order, maintenance, order);
  const maintenance_settings *settings = &self->settings;
  if (settings->crash.attempt > 0) {
    count_crash(self, store);
  }
  pool_check_claims(settings->pool, store);
  if (self->round % (1 + (uint64_t)self->queued / COUNTED_PER_ROUND) == 0) {
    store_count_queued(store, &self->queued);
  }
  if (self->round % ROUNDS_PER_SWEEP == 0) {
    store_sweep(store);
  }
  store_settle(store); /* so that any wait for the store is over, and can be measured */
  self->disk_full = !store_has_room(store);
  recover(self, store);
  if (settings->retention_ms > 0) {
    store_expire(store, settings->retention_ms, &self->expired_count);
  }
}

static void note_failure(const maintenance_settings *settings, const char *id, problem_code code) {
  metrics_add(settings->metrics, METRIC_FAILED, 1);
  LOG(settings->log, LOG_ERROR, "job_failed", LOG_TEXT("job_id", id),
      LOG_TEXT("code", problem_name(code)));
}

/* Logs and counts only after the commit, because apply_round may run twice or be rolled back. */
static void note_round(maintenance *maintenance) {
  maintenance_settings *settings = &maintenance->settings;
  if (settings->crash.attempt > 0 && maintenance->crashes >= MAX_CRASHES) {
    note_failure(settings, settings->crash.id, PROBLEM_JOB_CRASHED);
  }
  settings->crash.attempt = 0;
  for (size_t i = 0; i < maintenance->recovery.count; i++) {
    const lost_attempt *lost = &maintenance->recovery.lost[i];
    LOG(settings->log, LOG_WARNING, "job_recovered", LOG_TEXT("job_id", lost->claim.id),
        LOG_NUMBER("attempt", lost->claim.attempt));
    if (lost->outcome.status == JOB_FAILED) {
      note_failure(settings, lost->claim.id, PROBLEM_TOO_MANY_ATTEMPTS);
    }
  }
  metrics_add(settings->metrics, METRIC_RECOVERED, (int64_t)maintenance->recovery.count);
  metrics_add(settings->metrics, METRIC_EXPIRED, (int64_t)maintenance->expired_count);
  metrics_set(settings->metrics, METRIC_QUEUED, maintenance->queued);
}

/* Rounds that follow one another at once share a place, so the delays span a lease of rest. */
static void note_delay(maintenance *maintenance, int64_t now) {
  int64_t *delays = maintenance->delays;
  if (!maintenance->is_hurried) {
    memmove(delays + 1, delays, (ROUNDS_PER_LEASE - 1) * sizeof *delays);
    delays[0] = 0;
  }
  int64_t delay = now - maintenance->asked_at;
  delays[0] = delay > delays[0] ? delay : delays[0];
}

static void finish_round(write_order *order, store_status status) {
  maintenance *self = CONTAINER_OF(order, maintenance, order);
  int64_t now = clock_steady_ms(), period = lease_period_ms(self->settings.lease_ms);
  buffer_free(&self->crash_error);
  buffer_free(&self->loss_error);
  if (status != STORE_OK) {
    self->due_at = now + RETRY_MS;
    return;
  }
  note_round(self);
  note_delay(self, now);
  self->round++;
  self->asked_at = 0;
  self->is_hurried = self->expired_count >= EXPIRY_BACKLOG;
  self->due_at = self->is_hurried ? now : now + period;
}

void maintenance_init(maintenance *maintenance, const maintenance_settings *settings) {
  maintenance->settings = *settings;
  maintenance->order = (write_order){.apply = apply_round, .done = finish_round};
}

void maintenance_tick(maintenance *maintenance) {
  if (clock_steady_ms() >= maintenance->due_at) {
    maintenance->due_at = INT64_MAX;
    if (maintenance->asked_at == 0) {
      maintenance->asked_at = clock_steady_ms();
    }
    writer_submit(maintenance->settings.writer, &maintenance->order);
  }
}
