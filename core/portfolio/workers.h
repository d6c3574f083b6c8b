/* Runs short turns of work on as many threads as the budget allows at the moment. */
#ifndef CORE_PORTFOLIO_WORKERS_H
#define CORE_PORTFOLIO_WORKERS_H

#include "core/base/budget.h"
#include "core/portfolio/tuning.h"

#define CREW_MAX 64

/* One turn, of some milliseconds. `lane` is below CREW_MAX and belongs to one thread; lane 0 is the
 * caller's. False means that this lane has nothing to do. */
typedef bool (*crew_turn)(void *context, unsigned lane, meter *meter);

/* Repeats turns until the budget stops or lane 0 has nothing to do. Threads start only once the
 * work has proved long enough to repay them, and rest while their cores are wanted elsewhere. */
void crew_run(meter *caller, solver_tuning tuning, crew_turn turn, void *context);

/* The ticks for the next turn: `usual`, or under short turns a few, as `spent` happens to decide.
 */
uint64_t crew_turn_ticks(solver_tuning tuning, uint64_t usual, uint64_t spent);

/* Sleeps for a moment. */
void crew_rest(void);

#endif
