#include "core/host/tree.h"

#include "core/base/random.h"
#include "core/base/sort.h"

typedef struct {
  host_tree *tree;
  uint32_t listed;  /* of tree->children */
  uint32_t *shapes; /* a hash table of nodes plus 1 */
  size_t shape_mask;
  keyed *siblings; /* the children of the current node, and as much room to sort them */
} builder;

static void root_at(host_tree *tree, const graph *host, uint32_t root) {
  tree->order[0] = root;
  tree->nodes[root] = (tree_node){.parent = NO_VERTEX, .size = 1};
  for (uint32_t i = 0, count = 1; i < count; i++) {
    uint32_t v = tree->order[i];
    FOR_ARCS(a, host, v) {
      if (a->to != tree->nodes[v].parent) {
        tree->nodes[a->to] = (tree_node){.parent = v, .length = a->length, .size = 1};
        tree->order[count++] = a->to;
      }
    }
  }
}

/* The lowest node whose subtree holds more than half of all nodes. */
static uint32_t find_centroid(host_tree *tree) {
  for (uint32_t i = tree->real_count;;) {
    const tree_node *node = &tree->nodes[tree->order[--i]];
    if (2 * node->size > tree->real_count) {
      return tree->order[i];
    }
    tree->nodes[node->parent].size += node->size;
  }
}

static bool same_shape(const host_tree *tree, uint32_t a, uint32_t b) {
  bool same = tree->nodes[a].size == tree->nodes[b].size &&
              tree->nodes[a].child_count == tree->nodes[b].child_count;
  for (uint32_t i = 0; same && i < tree->nodes[a].child_count; i++) {
    same = tree_twins(tree, tree_children(tree, a)[i], tree_children(tree, b)[i]);
  }
  return same;
}

/* By size, then shape, then length, in two stable passes. Isomorphic subtrees thus list their
 * children in the same order, twins are adjacent, and the last child is a largest one. */
static void sort_siblings(const builder *b, keyed *siblings, uint32_t count) {
  keyed *spare = b->siblings + 2 * (size_t)b->tree->real_count;
  for (int pass = 0; pass < 2 && count > 1; pass++) {
    for (uint32_t i = 0; i < count; i++) {
      const tree_node *child = &b->tree->nodes[siblings[i].item];
      siblings[i].key = pass == 0 ? child->length : (int64_t)child->size << 32 | child->shape;
    }
    sort_keyed(siblings, spare, count);
  }
}

/* Also finds the shape of v, by looking up its list of children among those seen so far. */
static void attach_children(builder *b, uint32_t v, keyed *siblings, uint32_t count) {
  host_tree *tree = b->tree;
  tree_node *node = &tree->nodes[v];
  sort_siblings(b, siblings, count);
  node->first_child = b->listed;
  node->child_count = count;
  uint64_t hash = node->size;
  for (uint32_t i = 0; i < count; i++) {
    tree_node *child = &tree->nodes[siblings[i].item];
    tree->children[b->listed++] = siblings[i].item;
    child->parent = v;
    node->size += child->size;
    node->height = MAX(node->height, child->height + child->length);
    hash = scramble(hash ^ ((uint64_t)child->shape << 32 | child->length));
  }
  size_t slot = hash & b->shape_mask;
  while (b->shapes[slot] != 0 && !same_shape(tree, v, b->shapes[slot] - 1)) {
    slot = (slot + 1) & b->shape_mask;
  }
  if (b->shapes[slot] == 0) {
    b->shapes[slot] = v + 1;
  }
  node->shape = b->shapes[slot] - 1;
}

static void gather_children(builder *b, const graph *host, uint32_t v, uint32_t max_children) {
  keyed *siblings = b->siblings;
  uint32_t count = 0;
  FOR_ARCS(a, host, v) {
    if (a->to != b->tree->nodes[v].parent) {
      siblings[count++].item = a->to;
    }
  }
  if (count > max_children) {
    sort_siblings(b, siblings, count);
  }
  /* A ghost takes the first children, and joins the end of the list in their place. */
  for (; count > max_children; siblings += max_children, count -= max_children - 1) {
    siblings[count].item = b->tree->count++;
    attach_children(b, siblings[count].item, siblings, max_children);
  }
  attach_children(b, v, siblings, count);
}

static void walk_down(host_tree *tree) {
  tree->nodes[tree->order[0]].head = tree->order[0];
  for (uint32_t i = 0, count = 1; i < count; i++) {
    const tree_node *node = &tree->nodes[tree->order[i]];
    for (uint32_t j = 0; j < node->child_count; j++) {
      uint32_t child = tree->children[node->first_child + j];
      tree->nodes[child].depth = node->depth + tree->nodes[child].length;
      tree->nodes[child].head = j + 1 == node->child_count ? node->head : child;
      tree->nodes[child].rank = count;
      tree->order[count++] = child;
    }
  }
}

bool host_tree_build(host_tree *tree, arena *memory, const graph *host, uint32_t max_children) {
  size_t room = (size_t)host->n + host->n / (max_children - 1);
  *tree = (host_tree){.real_count = host->n, .count = host->n};
  tree->nodes = ARENA_NEW(memory, tree_node, room);
  tree->children = ARENA_NEW(memory, uint32_t, room);
  tree->order = ARENA_NEW(memory, uint32_t, room);
  builder b = {.tree = tree, .shape_mask = 1};
  while (b.shape_mask < 2 * room) {
    b.shape_mask = 2 * b.shape_mask + 1;
  }
  b.shapes = ARENA_NEW(memory, uint32_t, b.shape_mask + 1);
  b.siblings = ARENA_NEW(memory, keyed, 3 * (size_t)host->n);
  if (memory->failed) {
    return false;
  }
  root_at(tree, host, 0);
  root_at(tree, host, find_centroid(tree));
  for (uint32_t i = host->n; i-- > 0;) {
    gather_children(&b, host, tree->order[i], max_children);
  }
  walk_down(tree);
  arena_release(memory, b.shapes);
  arena_release(memory, b.siblings);
  return true;
}

/* Climbs heavy paths, always from the one whose top comes later in breadth-first order, until both
 * are on one path. The higher of the two is then the lowest common ancestor. */
int64_t host_tree_distance(const host_tree *tree, uint32_t a, uint32_t b) {
  const tree_node *nodes = tree->nodes;
  int64_t both = nodes[a].depth + nodes[b].depth;
  while (nodes[a].head != nodes[b].head) {
    if (nodes[nodes[a].head].rank < nodes[nodes[b].head].rank) {
      SWAP(uint32_t, a, b);
    }
    a = nodes[nodes[a].head].parent;
  }
  return both - 2 * MIN(nodes[a].depth, nodes[b].depth);
}
