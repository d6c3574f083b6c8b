#include "core/portfolio/scheduler.h"

#include "core/base/basics.h"
#include "core/base/random.h"

#include <time.h>

#define LONGEST_TURN_TICKS 1000000
#define SHORT_TURN_TICKS UINT64_C(32)
#define SHORT_TURN_DOUBLINGS 9
#define WAIT_NANOSECONDS 200000

void scheduler_init(scheduler *s, const scheduling_policy *policy, void *context) {
  *s = (scheduler){.policy = policy, .context = context, .lock = PTHREAD_MUTEX_INITIALIZER};
}

void scheduler_free(scheduler *s) { pthread_mutex_destroy(&s->lock); }

void scheduler_add(scheduler *s, void *engine) {
  pthread_mutex_lock(&s->lock);
  assert(s->count < MAX_ENGINES);
  s->slots[s->count++] = (engine_slot){.engine = engine};
  pthread_mutex_unlock(&s->lock);
}

uint64_t scheduler_turn_ticks(solver_tuning tuning, uint64_t wanted, uint64_t seed) {
  if (tuning.short_turns) {
    return SHORT_TURN_TICKS << scramble(seed) % SHORT_TURN_DOUBLINGS;
  }
  return MIN(wanted, LONGEST_TURN_TICKS);
}

typedef struct {
  engine_slot *slot; /* NULL if no idle engine has anything to do */
  engine_bid bid;
  bool others_busy;
} choice;

static choice claim_engine(scheduler *s) {
  choice best = {.bid.due = DUE_NEVER};
  pthread_mutex_lock(&s->lock);
  for (engine_slot *slot = s->slots; slot < s->slots + s->count; slot++) {
    if (slot->busy) {
      best.others_busy = true;
      continue;
    }
    engine_bid bid = s->policy->bid(s->context, slot->engine, best.bid.due);
    if (bid.due < best.bid.due) {
      best.slot = slot;
      best.bid = bid;
    }
  }
  if (best.slot != NULL) {
    best.slot->busy = true;
  }
  pthread_mutex_unlock(&s->lock);
  return best;
}

static void run_engine(scheduler *s, choice chosen, unsigned worker, meter *meter) {
  uint64_t before = meter->ticks;
  s->policy->turn(s->context, chosen.slot->engine, worker, meter, chosen.bid.ticks);
  pthread_mutex_lock(&s->lock);
  s->policy->charge(s->context, chosen.slot->engine, meter->ticks - before);
  chosen.slot->busy = false;
  pthread_mutex_unlock(&s->lock);
}

static bool take_turn(void *context, unsigned worker, meter *meter) {
  scheduler *s = context;
  if (s->policy->admit != NULL && !s->policy->admit(s->context, worker, meter)) {
    return false;
  }
  choice chosen = claim_engine(s);
  if (chosen.slot != NULL) {
    run_engine(s, chosen, worker, meter);
    return true;
  }
  if (worker > 0) {
    return false;
  }
  /* Only a turn moves the bounds, and so gives an engine something new to do. If no turn was under
   * way while all declined, none will ever bid again. */
  s->exhausted = !chosen.others_busy;
  if (chosen.others_busy) {
    nanosleep(&(struct timespec){.tv_nsec = WAIT_NANOSECONDS}, NULL);
  }
  return chosen.others_busy;
}

bool scheduler_run(scheduler *s, meter *caller, solver_tuning tuning) {
  workers_run(caller, tuning, take_turn, s);
  return !s->exhausted;
}
