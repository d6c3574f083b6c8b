#include "core/base/budget.h"

#include "core/base/basics.h"

#include <time.h>

#define MAX_CORES 64

double clock_seconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

void budget_init(budget *budget, const lowdist_settings *settings) {
  budget->settings = settings != NULL ? *settings : (lowdist_settings){0};
  budget->started = clock_seconds();
  atomic_init(&budget->stop, LOWDIST_RUNNING);
  atomic_init(&budget->reserve, 0);
  atomic_init(&budget->ticks, 0);
  atomic_init(&budget->bytes, 0);
  budget->owner = pthread_self();
  budget->on_poll = NULL;
  budget->poll_context = NULL;
}

double budget_elapsed(const budget *budget) { return clock_seconds() - budget->started; }

double budget_seconds(const budget *budget) {
  double limit = budget->settings.time_limit;
  double reserve = atomic_load(&budget->reserve);
  return limit - MIN(reserve, limit / 2);
}

void budget_stop(budget *budget, lowdist_stop reason) {
  int running = LOWDIST_RUNNING;
  atomic_compare_exchange_strong(&budget->stop, &running, (int)reason);
}

unsigned budget_cores(const budget *budget) {
  const lowdist_settings *settings = &budget->settings;
  if (settings->work_limit != 0 || settings->cores == NULL) {
    return 1;
  }
  unsigned cores = settings->cores(settings->context);
  return MAX(1U, MIN(cores, (unsigned)MAX_CORES));
}

double budget_used(const budget *budget) {
  const lowdist_settings *settings = &budget->settings;
  if (settings->work_limit != 0) {
    return (double)atomic_load(&budget->ticks) / TICKS_PER_STEP / (double)settings->work_limit;
  }
  return settings->time_limit > 0 ? budget_elapsed(budget) / budget_seconds(budget) : 0;
}

size_t budget_bytes_left(const budget *budget) {
  size_t limit = budget->settings.memory_limit != 0 ? budget->settings.memory_limit : SIZE_MAX;
  size_t used = atomic_load(&budget->bytes);
  return used < limit ? limit - used : 0;
}

meter meter_on(budget *budget) { return (meter){.budget = budget, .pause_at = UINT64_MAX}; }

static void check_limits(budget *budget, uint64_t ticks) {
  const lowdist_settings *settings = &budget->settings;
  if (settings->cancelled != NULL && settings->cancelled(settings->context)) {
    budget_stop(budget, LOWDIST_STOP_CANCEL);
  } else if (settings->work_limit != 0 && ticks / TICKS_PER_STEP >= settings->work_limit) {
    budget_stop(budget, LOWDIST_STOP_WORK_LIMIT);
  } else if (settings->time_limit > 0 && budget_elapsed(budget) >= budget_seconds(budget)) {
    budget_stop(budget, LOWDIST_STOP_TIME_LIMIT);
  }
}

bool meter_poll(meter *meter) {
  budget *budget = meter->budget;
  uint64_t fresh = meter->ticks - meter->reported;
  meter->reported = meter->ticks;
  check_limits(budget, atomic_fetch_add(&budget->ticks, fresh) + fresh);
  if (budget_stopped(budget) || meter->ticks >= meter->pause_at) {
    meter->poll_at = 0;
    return false;
  }
  if (budget->on_poll != NULL && pthread_equal(pthread_self(), budget->owner)) {
    budget->on_poll(budget->poll_context);
  }
  meter->poll_at = MIN(meter->ticks + TICKS_PER_POLL, meter->pause_at);
  return true;
}

uint64_t meter_begin_slice(meter *meter, uint64_t ticks) {
  uint64_t old_end = meter->pause_at;
  if (old_end > meter->ticks && ticks < old_end - meter->ticks) {
    meter->pause_at = meter->ticks + ticks;
  }
  meter->poll_at = MIN(meter->poll_at, meter->pause_at);
  return old_end;
}

void meter_end_slice(meter *meter, uint64_t old_end) { meter->pause_at = old_end; }
