#include "api/formats/dot/groups.h"

#include <stdlib.h>

static bool append(reader *in, vertex_list *list, uint32_t vertex) {
  uint32_t *items = reader_grow(in, list->items, &list->capacity, list->count + 1, sizeof *items);
  if (items) {
    list->items = items;
    items[list->count++] = vertex;
  }
  return items != NULL;
}

bool node_groups_mention(node_groups *groups, uint32_t vertex) {
  return append(groups->in, &groups->log, vertex);
}

bool node_groups_keep(node_groups *groups, node_group group, size_t *number) {
  node_group *kept = reader_grow(groups->in, groups->kept, &groups->kept_capacity,
                                 groups->kept_count + 1, sizeof *kept);
  if (kept) {
    groups->kept = kept;
    kept[groups->kept_count++] = group;
    *number = groups->kept_count;
  }
  return kept != NULL;
}

static bool expand(node_groups *groups, size_t work, const char *place) {
  groups->expansion += work;
  return reader_check_expansion(groups->in, groups->expansion, place);
}

/* Lists a group's nodes, each once. Repeats count as expansion, as they take time too. */
static bool list_nodes(node_groups *groups, node_group group, vertex_list *list,
                       const char *place) {
  size_t known = groups->listed_capacity, repeats = 0;
  bool *listed = reader_grow(groups->in, groups->listed, &groups->listed_capacity,
                             groups->in->graph.names.count, sizeof *listed);
  if (!listed) {
    return false;
  }
  groups->listed = listed;
  memset(listed + known, 0, groups->listed_capacity - known);
  list->count = 0;
  for (;; group = groups->kept[group.earlier - 1], repeats++) {
    for (size_t i = group.start; i < group.end; i++) {
      uint32_t vertex = groups->log.items[i];
      repeats += listed[vertex];
      if (!listed[vertex] && !append(groups->in, list, vertex)) {
        return false;
      }
      listed[vertex] = true;
    }
    if (group.earlier == 0) {
      break;
    }
  }
  for (size_t i = 0; i < list->count; i++) {
    listed[list->items[i]] = false;
  }
  return expand(groups, repeats, place);
}

bool node_groups_join(node_groups *groups, node_group tails, node_group heads, packed_length length,
                      const char *place) {
  const vertex_list *from = &groups->tails, *to = &groups->heads;
  if (!list_nodes(groups, tails, &groups->tails, place) ||
      !list_nodes(groups, heads, &groups->heads, place)) {
    return false;
  }
  size_t edges = from->count * to->count;
  /* One edge is written out, and the rest are implied. If a side is empty there are none, but
   * listing the other was work all the same. */
  bool ok = expand(groups, edges > 0 ? edges - 1 : from->count + to->count, place);
  for (size_t i = 0; ok && i < from->count; i++) {
    for (size_t k = 0; ok && k < to->count; k++) {
      ok = reader_edge(groups->in, from->items[i], to->items[k], length, place);
    }
  }
  return ok;
}

void node_groups_free(node_groups *groups) {
  free(groups->log.items);
  free(groups->kept);
  free(groups->tails.items);
  free(groups->heads.items);
  free(groups->listed);
}
