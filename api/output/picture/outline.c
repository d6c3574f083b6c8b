#include "api/output/picture/outline.h"

#include <stdlib.h>

/* The middle of the path that two sweeps find, which in a tree is a longest one. */
static uint32_t find_centre(host_map *map) {
  uint32_t node = host_map_sweep(map, host_map_sweep(map, 0));
  int64_t diameter = map->distances[node];
  while (map->distances[node] + map->distances[map->previous[node]] > diameter) {
    node = map->previous[node];
  }
  return node;
}

uint32_t *outline_preorder(host_map *map) {
  uint32_t count = map->graph->names.count;
  uint32_t *order = calloc(count, sizeof *order);
  if (!order) {
    return NULL;
  }
  host_map_sweep(map, find_centre(map));
  /* The nodes still to visit wait at the array's end. */
  uint32_t waiting = count;
  order[--waiting] = map->source;
  for (uint32_t done = 0; waiting < count; done++) {
    uint32_t node = order[done] = order[waiting++];
    for (size_t arc = map->first_arc[node + 1]; arc-- > map->first_arc[node];) {
      uint32_t child = host_map_neighbour(map, node, arc);
      if (map->previous[child] == node) {
        order[--waiting] = child;
      }
    }
  }
  return order;
}
