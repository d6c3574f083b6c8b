/* The checking build's witness, as the line's searches need it: an order. Each search pushes that
 * order and rates it against its own question, so a witness of no use to it is simply left out. */
#ifndef CORE_LINE_WITNESS_H
#define CORE_LINE_WITNESS_H

#include "core/base/sort.h"
#include "core/line/components.h"

/* Restates a witness for the components' points, and unrolls it for a tree on the cycle. */
bool witness_of_components(lowdist_embedding *restated, arena *memory, const components *all,
                           const lowdist_embedding *witness);

/* Lists indices into `vertices` (NULL for 0 to count - 1) in the witness's order. A cycle is cut at
 * the widest gap. `scratch` has room for twice the count. */
void witness_order(const lowdist_embedding *witness, const uint32_t *vertices, uint32_t count,
                   keyed *scratch, uint32_t *order);

#endif
