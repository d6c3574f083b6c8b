/* Lays a small host out in the plane. */
#ifndef API_OUTPUT_PICTURE_PLANE_H
#define API_OUTPUT_PICTURE_PLANE_H

#include "api/output/picture/marks.h"

/* Gives each node a point such that links are about 1 long, and upright or level where they can
 * be. Takes time and memory in the square of the nodes. False if memory ran out. */
bool plane_layout(host_map *map, point *points);

#endif
