/* The solver's own figures for a map under a free scale. They share no code with lowdist_measure,
 * which must be able to contradict them. */
#ifndef CORE_HOST_RATING_H
#define CORE_HOST_RATING_H

#include "core/host/instance.h"

/* The least and the largest host distance over distance, of two points of one component. */
typedef struct {
  lowdist_ratio tightest, widest;
} host_rating;

/* `place` is one-to-one. Costs a search of the host around each point, as far as the next points.
 * False without memory, or if the meter says stop. */
bool host_rate(host_instance *instance, const uint32_t *place, meter *meter, host_rating *rating);

#endif
