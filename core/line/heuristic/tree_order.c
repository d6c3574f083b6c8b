#include "core/line/heuristic/tree_order.h"

#include "core/base/sort.h"
#include "core/base/union_find.h"

typedef struct {
  /* The exclusive or of the neighbours, and of the lengths, over the tree edges not yet peeled. For
   * a leaf that is its one edge, so the tree needs no adjacency lists. */
  uint32_t parent, length;
  uint32_t degree;
  uint32_t first_child, sibling; /* a vertex plus 1 */
  int64_t height;                /* the longest way down from its parent through it */
} node;

static void attach(node *nodes, uint32_t u, uint32_t v, uint32_t length) {
  nodes[u].parent ^= v;
  nodes[u].length ^= length;
  nodes[u].degree++;
}

/* Kruskal's method. */
static bool build_forest(node *nodes, const graph *g, arena *memory) {
  uint32_t count = graph_arc_count(g) / 2;
  keyed *edges = ARENA_NEW(memory, keyed, 2 * (size_t)count);
  uint32_t *ends = ARENA_NEW(memory, uint32_t, 2 * (size_t)count);
  uint32_t *sets = ARENA_NEW(memory, uint32_t, g->n);
  if (memory->failed) {
    return false;
  }
  uint32_t filled = 0;
  for (uint32_t v = 0; v < g->n; v++) {
    FOR_ARCS(a, g, v) {
      if (a->to < v) {
        ends[2 * filled] = a->to;
        ends[2 * filled + 1] = v;
        edges[filled] = (keyed){a->length, filled};
        filled++;
      }
    }
  }
  sort_keyed(edges, edges + count, count);
  sets_reset(sets, g->n);
  for (uint32_t i = 0; i < count; i++) {
    const uint32_t *edge = ends + 2 * (size_t)edges[i].item;
    if (sets_join(sets, edge[0], edge[1])) {
      attach(nodes, edge[0], edge[1], (uint32_t)edges[i].key);
      attach(nodes, edge[1], edge[0], (uint32_t)edges[i].key);
    }
  }
  arena_release(memory, edges);
  arena_release(memory, ends);
  /* An extra degree keeps each component's first vertex from being peeled: it is the root. */
  for (uint32_t v = 0; v < g->n; v++) {
    nodes[v].degree += sets[v] == v ? g->n : 0;
  }
  return true;
}

/* Peels leaves, which leaves each vertex its parent and its height. */
static void root_trees(node *nodes, uint32_t n) {
  for (uint32_t start = n; start-- > 0;) {
    for (uint32_t v = start; nodes[v].degree == 1 && n > 1; v = nodes[v].parent) {
      node *parent = &nodes[nodes[v].parent];
      nodes[v].degree = 0;
      nodes[v].height += nodes[v].length;
      parent->parent ^= v;
      parent->length ^= nodes[v].length;
      parent->degree--;
      parent->height = MAX(parent->height, nodes[v].height);
    }
  }
}

/* Low branches come first, since the edge to a child passes over all branches before it. */
static bool list_children(node *nodes, uint32_t n, arena *memory) {
  keyed *by_height = ARENA_NEW(memory, keyed, 2 * (size_t)n);
  if (by_height == NULL) {
    return false;
  }
  for (uint32_t v = 0; v < n; v++) {
    by_height[v] = (keyed){-nodes[v].height, v};
  }
  sort_keyed(by_height, by_height + n, n);
  for (uint32_t i = 0; i < n; i++) {
    uint32_t v = by_height[i].item;
    if (nodes[v].degree == 0) {
      nodes[v].sibling = nodes[nodes[v].parent].first_child;
      nodes[nodes[v].parent].first_child = v + 1;
    }
  }
  return true;
}

/* Returns the first vertex of the next component. */
static uint32_t walk(const node *nodes, uint32_t top, layout *l) {
  uint32_t filled = top;
  int64_t position = 0;
  for (uint32_t v = top;;) {
    l->order[filled++] = v;
    l->place[v] = position;
    uint32_t next = nodes[v].first_child;
    for (; next == 0 && v != top; v = nodes[v].parent) {
      position += nodes[v].length;
      next = nodes[v].sibling;
    }
    if (next == 0) {
      return filled;
    }
    v = next - 1;
    position += nodes[v].length;
  }
}

bool tree_order(layout *l, const graph *g, budget *budget) {
  arena memory = arena_on(budget);
  node *nodes = ARENA_NEW(&memory, node, g->n);
  bool done = nodes != NULL && build_forest(nodes, g, &memory);
  if (done) {
    root_trees(nodes, g->n);
    done = list_children(nodes, g->n, &memory);
  }
  for (uint32_t top = 0; done && top < g->n;) {
    top = walk(nodes, top, l);
  }
  arena_free(&memory);
  return done;
}
