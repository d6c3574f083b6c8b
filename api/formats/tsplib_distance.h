/* The distance functions that TSPLIB defines on coordinates. */
#ifndef API_FORMATS_TSPLIB_DISTANCE_H
#define API_FORMATS_TSPLIB_DISTANCE_H

#include "api/base/span.h"

typedef struct {
  double at[3]; /* the third is 0 in the plane */
} tsplib_point;

typedef struct {
  const char *name;
  size_t dimensions;
  double (*distance)(const tsplib_point *a, const tsplib_point *b); /* a whole number, if finite */
} tsplib_metric;

/* NULL if the EDGE_WEIGHT_TYPE is not one of them. */
const tsplib_metric *find_tsplib_metric(span type);

#endif
