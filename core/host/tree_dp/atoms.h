/* The last step in finding a region. */
#ifndef CORE_HOST_TREE_DP_ATOMS_H
#define CORE_HOST_TREE_DP_ATOMS_H

#include "core/host/tree_dp/region.h"

/* Finds the components that the set has without its links, whose arcs are marked in this round. */
void dp_find_atoms(dp_region *r, dp_region_finder *finder);

#endif
