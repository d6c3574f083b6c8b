/* What a closed walk must pay for each vertex that it visits: twice the bridge that leads there
 * from the side of vertex 0, or else the shortest edge there that is no bridge. A closed walk is at
 * least as long as the tolls of the vertices on it, less one. docs/soundness.md has the proof. */
#ifndef CORE_LINE_BOUNDS_TOLLS_H
#define CORE_LINE_BOUNDS_TOLLS_H

#include "core/base/graph.h"
#include "core/line/evidence.h"

/* By vertex, for a connected graph in which each vertex but 0 has a lower neighbour. NULL without
 * memory, or if there is no bridge: the tolls then say less than the shortest edges do. */
uint32_t *walk_tolls(arena *memory, const graph *g, meter *meter);

/* Gives the items of a ball or a peeled set potentials under which their walk pays its tolls: the
 * more bridge there is between vertex 0 and a vertex, the lower. */
void set_toll_potentials(evidence *e, const graph *g);

#endif
