/* A host as a rooted tree: the shortest paths from its centre. */
#ifndef API_OUTPUT_PICTURE_OUTLINE_H
#define API_OUTPUT_PICTURE_OUTLINE_H

#include "api/output/picture/host_map.h"

/* Returns the nodes in preorder, from malloc, or NULL for want of memory. Until the map's next
 * search, its `previous` are the parents and its `distances` the depths. */
uint32_t *outline_preorder(host_map *map);

#endif
