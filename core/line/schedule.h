/* Shares the time and the cores among the engines that work on one subproblem. */
#ifndef CORE_LINE_SCHEDULE_H
#define CORE_LINE_SCHEDULE_H

#include "core/line/subproblem.h"

/* Works until the subproblem is done, the budget stops, or the caller has spent `ticks`. False if
 * no engine can go on for lack of memory. */
bool schedule_run(subproblem *sub, meter *caller, uint64_t ticks);

#endif
