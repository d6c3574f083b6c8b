#include "core/portfolio/workers.h"

#include "core/base/random.h"

#include <time.h>

/* Starting a thread costs more than a quick solve takes. */
#define SOLO_TICKS 400000
#define SHORT_TURN_DOUBLINGS 9
#define REST_NANOSECONDS 2000000

typedef struct crew crew;

typedef struct {
  crew *crew;
  unsigned lane;
  pthread_t thread;
} hand;

struct crew {
  budget *budget;
  crew_turn turn;
  void *context;
  _Atomic bool dismissed;
  hand hands[CREW_MAX];
};

void crew_rest(void) { nanosleep(&(struct timespec){.tv_nsec = REST_NANOSECONDS}, NULL); }

static void *work(void *argument) {
  const hand *self = argument;
  crew *crew = self->crew;
  meter meter = meter_on(crew->budget);
  while (!atomic_load(&crew->dismissed) && meter_poll(&meter)) {
    if (self->lane >= budget_cores(crew->budget) ||
        !crew->turn(crew->context, self->lane, &meter)) {
      crew_rest();
    }
  }
  return NULL;
}

uint64_t crew_turn_ticks(solver_tuning tuning, uint64_t usual, uint64_t spent) {
  return tuning.short_turns ? UINT64_C(32) << scramble(spent) % SHORT_TURN_DOUBLINGS : usual;
}

void crew_run(meter *caller, solver_tuning tuning, crew_turn turn, void *context) {
  crew crew = {.budget = caller->budget, .turn = turn, .context = context};
  uint64_t solo_until = caller->ticks + (tuning.short_turns ? 0 : SOLO_TICKS);
  unsigned size = 1;
  while (meter_poll(caller) && turn(context, 0, caller)) {
    while (caller->ticks >= solo_until && !budget_stopped(crew.budget) &&
           size < budget_cores(crew.budget)) {
      hand *next = &crew.hands[size];
      *next = (hand){.crew = &crew, .lane = size};
      if (pthread_create(&next->thread, NULL, work, next) != 0) {
        break;
      }
      size++;
    }
  }
  atomic_store(&crew.dismissed, true);
  for (unsigned lane = 1; lane < size; lane++) {
    pthread_join(crew.hands[lane].thread, NULL);
  }
}
