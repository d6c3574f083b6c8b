#include "core/portfolio/workers.h"

#include <time.h>

/* Starting a thread costs more than a quick solve takes. */
#define SOLO_TICKS 200000
#define REST_NANOSECONDS 2000000

typedef struct workers workers;

typedef struct {
  workers *workers;
  unsigned worker;
  pthread_t thread;
} worker_thread;

struct workers {
  budget *budget;
  worker_turn turn;
  void *context;
  _Atomic bool dismissed;
  worker_thread threads[MAX_WORKERS];
};

static void *work(void *argument) {
  const worker_thread *self = argument;
  workers *workers = self->workers;
  meter meter = meter_on(workers->budget);
  while (!atomic_load(&workers->dismissed) && meter_poll(&meter)) {
    if (self->worker >= budget_cores(workers->budget) ||
        !workers->turn(workers->context, self->worker, &meter)) {
      nanosleep(&(struct timespec){.tv_nsec = REST_NANOSECONDS}, NULL);
    }
  }
  return NULL;
}

void workers_run(meter *caller, solver_tuning tuning, worker_turn turn, void *context) {
  workers workers = {.budget = caller->budget, .turn = turn, .context = context};
  uint64_t solo_until = caller->ticks + (tuning.short_turns ? 0 : SOLO_TICKS);
  unsigned size = 1;
  while (meter_poll(caller) && turn(context, 0, caller)) {
    while (caller->ticks >= solo_until && !budget_stopped(workers.budget) &&
           size < budget_cores(workers.budget)) {
      worker_thread *next = &workers.threads[size];
      *next = (worker_thread){.workers = &workers, .worker = size};
      if (pthread_create(&next->thread, NULL, work, next) != 0) {
        break;
      }
      size++;
    }
  }
  atomic_store(&workers.dismissed, true);
  for (unsigned worker = 1; worker < size; worker++) {
    pthread_join(workers.threads[worker].thread, NULL);
  }
}
