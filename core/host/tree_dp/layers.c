#include "core/host/tree_dp/layers.h"

#include "core/base/sort.h"
#include "core/base/union_find.h"

typedef struct {
  uint32_t *order, *rank; /* breadth first; ranks count from 1 */
  uint32_t *level, *from; /* by position in the order */
} bfs_tree;

static void search_from_first(const bfs_tree *bfs, const graph *g) {
  bfs->rank[0] = 1;
  for (uint32_t i = 0, count = 1; i < count; i++) {
    FOR_ARCS(a, g, bfs->order[i]) {
      if (bfs->rank[a->to] == 0) {
        bfs->order[count] = a->to;
        bfs->level[count] = bfs->level[i] + 1;
        bfs->from[count] = i;
        bfs->rank[a->to] = ++count;
      }
    }
  }
}

/* Joins the vertices layer by layer from the last, so that the sets are connected through the
 * current layer and later ones only. A cluster's number is the position of its first vertex. */
static void find_clusters(const layers *l, const bfs_tree *bfs, const graph *g, uint32_t *sets) {
  sets_reset(sets, g->n);
  for (uint32_t end = g->n, begin = end; end > 0; end = begin) {
    while (begin > 0 && bfs->level[begin - 1] == bfs->level[end - 1]) {
      begin--;
      FOR_ARCS(a, g, bfs->order[begin]) {
        if (bfs->rank[a->to] > begin) {
          sets_join(sets, begin, bfs->rank[a->to] - 1);
        }
      }
    }
    for (uint32_t i = begin; i < end; i++) {
      uint32_t number = sets_find(sets, i);
      cluster *c = &l->clusters[number];
      l->cluster_of[bfs->order[i]] = number;
      l->next_member[bfs->order[i]] = c->size++ == 0 ? NO_VERTEX : c->first_member;
      c->first_member = bfs->order[i];
    }
  }
}

/* `second` and `heaviest` are zeroed. They receive each cluster's second longest way down, by
 * another child than the longest, and the size of its largest branch. */
static void weigh_branches(const layers *l, const bfs_tree *bfs, uint32_t n, uint32_t *second,
                           uint32_t *heaviest) {
  for (uint32_t i = n; i-- > 1;) {
    cluster *c = &l->clusters[i];
    if (c->size > 0) {
      c->parent = l->cluster_of[bfs->order[bfs->from[i]]];
      cluster *parent = &l->clusters[c->parent];
      parent->size += c->size;
      second[c->parent] = MAX(second[c->parent], MIN(parent->down, c->down + 1));
      parent->down = MAX(parent->down, c->down + 1);
      heaviest[c->parent] = MAX(heaviest[c->parent], c->size);
    }
  }
  for (uint32_t i = 1; i < n; i++) {
    cluster *c = &l->clusters[i];
    const cluster *parent = &l->clusters[c->parent];
    uint32_t down_a_sibling = parent->down == c->down + 1 ? second[c->parent] : parent->down;
    c->up = 1 + MAX(parent->up, down_a_sibling);
    heaviest[i] = MAX(heaviest[i], n - c->size);
  }
}

bool layers_build(layers *l, arena *memory, const graph *g) {
  size_t n = g->n;
  l->clusters = ARENA_NEW(memory, cluster, n);
  l->cluster_of = ARENA_NEW(memory, uint32_t, n);
  l->next_member = ARENA_NEW(memory, uint32_t, n);
  l->central = ARENA_NEW(memory, uint32_t, n);
  uint32_t *scratch = ARENA_NEW(memory, uint32_t, 7 * n);
  keyed *sorted = ARENA_NEW(memory, keyed, 2 * n);
  if (memory->failed) {
    return false;
  }
  bfs_tree bfs = {scratch, scratch + n, scratch + 2 * n, scratch + 3 * n};
  uint32_t *heaviest = scratch + 6 * n;
  search_from_first(&bfs, g);
  find_clusters(l, &bfs, g, scratch + 4 * n);
  weigh_branches(l, &bfs, g->n, scratch + 5 * n, heaviest);
  for (uint32_t i = 0; i < n; i++) {
    sorted[i] = (keyed){heaviest[l->cluster_of[bfs.order[i]]], bfs.order[i]};
  }
  sort_keyed(sorted, sorted + n, n);
  for (uint32_t i = 0; i < n; i++) {
    l->central[i] = sorted[i].item;
  }
  arena_release(memory, scratch);
  arena_release(memory, sorted);
  return true;
}
