/* The worst pairs that a measurement has met, and the figures that follow from them. */
#ifndef CORE_MEASURE_RECORD_H
#define CORE_MEASURE_RECORD_H

#include "core/lowdist.h"

/* The largest quotient so far. A positive number over 0 is above all others. */
typedef struct {
  int64_t over, under;
  bool found;
  uint32_t pair[2];
} record;

void record_consider(record *r, int64_t over, int64_t under, uint32_t u, uint32_t v);
/* A numerator up to which a quotient over `under` cannot beat the record. */
int64_t record_allows(const record *r, int64_t under);

/* `scale` may be none, for 1. */
lowdist_status records_conclude(record stretched, record contracted, lowdist_ratio scale,
                                lowdist_measurement *m);

#endif
