/* The first embedding: a walk around a minimum spanning forest. It takes nearly linear time on any
 * input, so there is always an answer, however early the solve is stopped. */
#ifndef CORE_LINE_HEURISTIC_TREE_ORDER_H
#define CORE_LINE_HEURISTIC_TREE_ORDER_H

#include "core/line/layout.h"

/* Each component must be a range of vertices. Fills that range of the order, and gives places from
 * 0 in each. False without memory. */
bool tree_order(layout *l, const graph *g, budget *budget);

#endif
