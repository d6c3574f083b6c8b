#include "core/base/budget.h"

#include "core/base/basics.h"

#include <math.h>
#include <string.h>
#include <time.h>

#define MAX_CORES 64
#define SECONDS_PER_TICK 5e-9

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
  memset(budget->kept, 0, sizeof budget->kept);
  budget->owner = pthread_self();
  budget->on_poll = NULL;
  budget->poll_context = NULL;
}

void budget_keep(budget *budget, sequel_step step, uint64_t ticks) {
  static const double most[] = {[SEQUEL_POLISH] = 0.08, [SEQUEL_OBSTRUCTION] = 0.02};
  const lowdist_settings *settings = &budget->settings;
  double all = settings->work_limit != 0 ? (double)settings->work_limit * TICKS_PER_STEP
                                         : settings->time_limit / SECONDS_PER_TICK;
  bool is_wanted = all > 0 && settings->polish != LOWDIST_POLISH_NONE;
  budget->kept[step] = is_wanted ? MIN((double)ticks / all, most[step]) : 0;
}

void budget_begin_sequel(budget *sequel, const budget *spent, sequel_step step) {
  budget_init(sequel, &spent->settings);
  sequel->started = spent->started;
  for (unsigned later = step + 1; later < SEQUEL_COUNT; later++) {
    sequel->kept[later] = spent->kept[later];
  }
  /* A step that could not be cut short does not cost the later ones their share. */
  double share = spent->kept[step] + sequel->kept[SEQUEL_PROOF] + sequel->kept[SEQUEL_OBSTRUCTION];
  double ahead = (double)atomic_load(&spent->ticks) / TICKS_PER_STEP -
                 (double)spent->settings.work_limit * (1 - share);
  if (spent->settings.work_limit != 0 && ahead >= 1) {
    sequel->settings.work_limit += (uint64_t)ahead;
  }
  atomic_store(&sequel->reserve, atomic_load(&spent->reserve));
  atomic_store(&sequel->ticks, atomic_load(&spent->ticks));
  atomic_store(&sequel->bytes, atomic_load(&spent->bytes));
}

void budget_end_sequel(meter *sequel, budget *spent) {
  atomic_store(&spent->ticks,
               atomic_load(&sequel->budget->ticks) + sequel->ticks - sequel->reported);
}

static double usable_share(const budget *budget) {
  return 1 - budget->kept[SEQUEL_POLISH] - budget->kept[SEQUEL_PROOF] -
         budget->kept[SEQUEL_OBSTRUCTION];
}

static double allowed_ticks(const budget *budget) {
  return (double)budget->settings.work_limit * TICKS_PER_STEP * usable_share(budget);
}

double budget_elapsed(const budget *budget) { return clock_seconds() - budget->started; }

double budget_seconds(const budget *budget) {
  double limit = budget->settings.time_limit;
  double reserve = atomic_load(&budget->reserve);
  return (limit - MIN(reserve, limit / 2)) * usable_share(budget);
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
    return (double)atomic_load(&budget->ticks) / allowed_ticks(budget);
  }
  return settings->time_limit > 0 ? budget_elapsed(budget) / budget_seconds(budget) : 0;
}

double budget_ticks_left(const budget *budget) {
  double left = INFINITY;
  if (budget->settings.work_limit != 0) {
    left = allowed_ticks(budget) - (double)atomic_load(&budget->ticks);
  } else if (budget->settings.time_limit > 0) {
    left = (budget_seconds(budget) - budget_elapsed(budget)) / SECONDS_PER_TICK;
  }
  return MAX(left, 0);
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
  } else if (settings->work_limit != 0 && (double)ticks >= allowed_ticks(budget)) {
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
