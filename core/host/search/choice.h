/* What the constraint search tries next. No proof depends on it. */
#ifndef CORE_HOST_SEARCH_CHOICE_H
#define CORE_HOST_SEARCH_CHOICE_H

#include "core/base/random.h"
#include "core/host/search/domains.h"

typedef struct {
  rng random;
  double *cost; /* for each node */
  uint32_t *guide;
  bool guided;        /* keep to the embedding `guide` where possible */
  bool spanning;      /* start with the farthest pair */
  double usual_ratio; /* with a free scale, of host distance to distance */
} chooser;

bool chooser_init(chooser *c, const host_instance *instance, arena *memory, rng random);
/* Returns an index into d->points. */
uint32_t choose_point(const chooser *c, const domains *d);
uint32_t choose_node(chooser *c, domains *d, uint32_t point);

#endif
