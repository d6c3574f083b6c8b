/* How engines publish to the board, from any thread: in points and nodes, not input vertices. */
#ifndef CORE_HOST_PUBLISH_H
#define CORE_HOST_PUBLISH_H

#include "core/host/instance.h"

/* Publishes an embedding that contracts nothing at `scale`. */
void host_offer(host_instance *instance, const uint32_t *place, lowdist_ratio scale,
                lowdist_ratio distortion);
/* With a free scale, publishes any one-to-one map at the scale that suits it. */
void host_offer_rescaled(host_instance *instance, const uint32_t *place, meter *meter);

/* The host distance of two points under the map being published. */
typedef int64_t (*host_distance_fn)(const void *context, uint32_t u, uint32_t v);

/* Works out the distortion of a map, and publishes it. At a fixed scale it must contract nothing.
 */
void host_offer_map(host_instance *instance, const uint32_t *place, host_distance_fn apart,
                    const void *context, meter *meter);
/* Copies the best embedding and its scale. False if there is none. */
bool host_copy_best(host_instance *instance, uint32_t *place, lowdist_ratio *scale);

/* Publishes a bound. The obstruction names points, or all of them if its list is NULL. */
void host_raise(host_instance *instance, lowdist_ratio bound, lowdist_obstruction obstruction);

/* Publishes the bound that follows if an edge among the points named has a stretch of at least
 * `value`. At a fixed scale it is rounded up to a distortion that can occur. */
void host_raise_by_edge(host_instance *instance, lowdist_ratio value,
                        lowdist_obstruction obstruction);

#endif
