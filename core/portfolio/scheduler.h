/* Shares the time and the threads among a solver's engines. An engine is one way to improve a
 * bound. It works in short turns, on any thread but on one at a time, and each free thread takes
 * the engine that is due first. A solver's policy says when that is. */
#ifndef CORE_PORTFOLIO_SCHEDULER_H
#define CORE_PORTFOLIO_SCHEDULER_H

#include "core/portfolio/workers.h"

#include <float.h>
#include <math.h>

/* Enough for every kind of engine, and a further copy for each worker. */
#define MAX_ENGINES (32 + MAX_WORKERS)

#define DUE_NEVER ((double)INFINITY) /* it has nothing to do now */
#define DUE_WHEN_IDLE DBL_MAX        /* it may have a thread that no other engine wants */

typedef struct {
  double due; /* as a rule its ticks so far over its share of the time. Of equals, the first added
                 goes */
  uint64_t ticks; /* the length of its next turn: scheduler_turn_ticks */
} engine_bid;

/* `context` is the solver's, and `engine` is what it gave to scheduler_add. */
typedef struct {
  /* Whether this worker may take a turn now; false for worker 0 ends the run. May be NULL. */
  bool (*admit)(void *context, unsigned worker, meter *meter);
  /* Asked of each idle engine in order, under the scheduler's lock. `to_beat` is the best bid so
   * far: an engine that cannot beat it may answer DUE_NEVER without a look at the bounds. */
  engine_bid (*bid)(void *context, void *engine, double to_beat);
  /* Works for about `ticks`. No lock is held. */
  void (*turn)(void *context, void *engine, unsigned worker, meter *meter, uint64_t ticks);
  /* Books the ticks that the turn took, under the lock. */
  void (*charge)(void *context, void *engine, uint64_t ticks);
} scheduling_policy;

typedef struct {
  void *engine;
  bool busy;
} engine_slot;

typedef struct {
  const scheduling_policy *policy;
  void *context;
  bool exhausted;       /* the caller's thread alone uses it */
  pthread_mutex_t lock; /* for the rest */
  engine_slot slots[MAX_ENGINES];
  unsigned count;
} scheduler;

void scheduler_init(scheduler *s, const scheduling_policy *policy, void *context);
void scheduler_free(scheduler *s);

/* Before the run, or from the policy's `admit`. */
void scheduler_add(scheduler *s, void *engine);

/* Gives out turns until the budget stops or the policy ends the run. False if it ended because no
 * engine had anything left to do. */
bool scheduler_run(scheduler *s, meter *caller, solver_tuning tuning);

/* The length of a turn: `wanted` up to a few milliseconds, so that a cancel or a better bound is
 * soon heard of. Under the tests' short turns it is a few ticks, as `seed` happens to decide. */
uint64_t scheduler_turn_ticks(solver_tuning tuning, uint64_t wanted, uint64_t seed);

#endif
