/* The short steps that loops are made of. */
#ifndef CORE_TREE_LOOPS_STEPS_H
#define CORE_TREE_LOOPS_STEPS_H

#include "core/tree/metric.h"

/* The graph itself if it has few edges or no table. Otherwise it has, for each point, steps to the
 * nearest few and to the nearest in each other direction, and need not be connected. No step is
 * shorter than the distance of its ends. False without memory, or if the meter stopped it. */
bool choose_steps(graph *steps, arena *memory, const metric *m, meter *meter);
/* Drops the steps that leave these points. False without memory. */
bool keep_steps_among(graph *steps, arena *memory, const uint32_t *points, uint32_t count);

#endif
