/* Makes an obstruction small enough to look at. */
#ifndef CORE_LINE_EXACT_SHRINK_H
#define CORE_LINE_EXACT_SHRINK_H

#include "core/base/distance_oracle.h"
#include "core/line/tuning.h"

/* The connected `vertices` force `bound` on the line. Drops those that are shown not to be needed
 * for that within `ticks`, and returns how many are left. */
uint32_t shrink_obstruction(distance_oracle *oracle, solver_tuning tuning, lowdist_ratio bound,
                            uint32_t *vertices, uint32_t count, uint64_t ticks);

#endif
