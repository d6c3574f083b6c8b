/* In DOT an edge may join whole groups of nodes, as in {a b} -- {c d}. Every mention of a node is
 * logged, so that a group is a stretch of that log. */
#ifndef API_FORMATS_DOT_GROUPS_H
#define API_FORMATS_DOT_GROUPS_H

#include "api/formats/builder/reader.h"

typedef struct {
  size_t start, end;
  size_t earlier; /* for a subgraph that was open before: that stretch in `kept` plus 1, or 0 */
} node_group;

typedef struct {
  uint32_t *items;
  size_t count, capacity;
} vertex_list;

typedef struct {
  reader *in;
  vertex_list log;
  node_group *kept;
  size_t kept_count, kept_capacity;
  vertex_list tails, heads; /* room for the two sides of one join */
  bool *listed; /* by vertex, whether it is in the list being made; all false between calls */
  size_t listed_capacity;
  size_t expansion; /* the work so far that the text does not spell out, for limits.expansion */
} node_groups;

bool node_groups_mention(node_groups *groups, uint32_t vertex);
/* Stores a group, and gives the number by which a later one's `earlier` refers to it. */
bool node_groups_keep(node_groups *groups, node_group group, size_t *number);
/* Adds an edge from each node of one group to each of the other. */
bool node_groups_join(node_groups *groups, node_group tails, node_group heads, packed_length length,
                      const char *place);
void node_groups_free(node_groups *groups);

#endif
