/* Runs short turns of work on as many threads as the budget allows at the moment. */
#ifndef CORE_PORTFOLIO_WORKERS_H
#define CORE_PORTFOLIO_WORKERS_H

#include "core/base/budget.h"
#include "core/portfolio/tuning.h"

#define MAX_WORKERS 64

/* One turn, of some milliseconds. `worker` is below MAX_WORKERS and belongs to one thread; worker 0
 * is the caller's. False means that this worker has nothing to do. */
typedef bool (*worker_turn)(void *context, unsigned worker, meter *meter);

/* Repeats turns until the budget stops or worker 0 has nothing to do. Threads start only once the
 * work has proved long enough to repay them, and rest while their cores are wanted elsewhere. */
void workers_run(meter *caller, solver_tuning tuning, worker_turn turn, void *context);

#endif
