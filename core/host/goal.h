/* The distortions that are worth asking about. */
#ifndef CORE_HOST_GOAL_H
#define CORE_HOST_GOAL_H

#include "core/host/instance.h"

/* With a fixed scale, the least distortion that an embedding could have at or above `value`, or
 * strictly above it. None if the host is too small for any. */
lowdist_ratio host_next_distortion(const host_instance *instance, lowdist_ratio value,
                                   bool strictly);

/* A goal above `value` and about `factor` times it, or none for "any embedding". */
lowdist_ratio host_goal_above(const host_instance *instance, lowdist_ratio value, double factor);

#endif
