/* Distortion into a host graph straight from its definition, with no code of the library's. */
#ifndef TESTS_HOST_ORACLE_H
#define TESTS_HOST_ORACLE_H

#include "tests/unit/support/all_distances.h"
#include "tests/unit/support/host_cases.h"

#define HOST_ORACLE_MAX ALL_DISTANCES_MAX

/* The least distortion of the `count` vertices listed, or of all if the list is NULL. None if they
 * have no embedding. */
lowdist_ratio host_oracle_optimum(const host_case *c, const uint32_t *vertices, uint32_t count);

/* Without lengths: whether some embedding stays within the distortion. */
bool host_oracle_fits(const host_case *c, int64_t distortion);

/* Compares all pairs, at scale 1. Either figure is none where lowdist_measurement says so, and 0
 * if there is no pair to compare. */
void host_oracle_measure(const host_case *c, const int64_t *places, lowdist_ratio *expansion,
                         lowdist_ratio *contraction);

#endif
