#include "core/host/tree_dp/frame.h"

#include <string.h>

/* For choosing the atom to branch on. */
#define WEIGHT_PER_VERTEX 2
#define WEIGHT_PER_DECIDED_LINK 3
/* For choosing its side: one neighbour there outweighs any difference in room. */
#define MERIT_PER_NEIGHBOUR UINT32_MAX

static size_t split_items(const dp_frame *f) {
  return 2 * (size_t)f->region.near_count + f->region.atom_count;
}

static dp_split *push_split(tree_dp *dp) {
  dp_frame *f = dp->frame;
  dp_split *s = f->unused;
  if (s != NULL) {
    f->unused = s->next;
  } else {
    s = stack_alloc_take(&dp->stack, sizeof *s + split_items(f) * sizeof(int64_t));
  }
  if (s != NULL) {
    int64_t *items = (int64_t *)(s + 1);
    size_t near = f->region.near_count;
    *s = (dp_split){f->splits,   SPLIT_NEW,          NO_VERTEX,
                    .lo = items, .hi = items + near, .sides = (uint64_t *)(items + 2 * near)};
    f->splits = s;
  }
  return s;
}

dp_split *dp_split_fork(tree_dp *dp) {
  const dp_split *old = dp->frame->splits;
  dp_split *s = push_split(dp);
  if (s != NULL) {
    s->occupant = old->occupant;
    s->cases = old->cases;
    memcpy(s->lo, old->lo, split_items(dp->frame) * sizeof(int64_t));
    dp->input.meter->ticks += 8 + split_items(dp->frame) / 8;
  }
  return s;
}

void dp_split_drop(dp_frame *f) {
  dp_split *s = f->splits;
  f->splits = s->next;
  s->next = f->unused;
  f->unused = s;
}

static void fill_first_split(const dp_frame *f, dp_split *s) {
  const dp_region *r = &f->region;
  s->stage = SPLIT_OCCUPANT;
  for (uint32_t i = 0; i < r->near_count; i++) {
    s->lo[i] = r->lo[i];
    s->hi[i] = UNREACHABLE;
  }
  for (uint32_t x = 0; x < f->state.pin_count; x++) {
    s->hi[r->pin_at[x]] = f->state.hi[x];
  }
  for (uint32_t a = 0; a < r->atom_count; a++) {
    s->sides[a] = 0;
    for (uint32_t j = 0; j < f->child_count; j++) {
      const dp_child *child = &f->children[j];
      bool fits = r->atoms[a].size <= child->size && r->atoms[a].reach <= child->reach;
      s->sides[a] |= (uint64_t)fits << j;
    }
  }
}

static uint32_t atoms_size(const dp_region *r) {
  uint32_t size = 0;
  for (uint32_t a = 0; a < r->atom_count; a++) {
    size += r->atoms[a].size;
  }
  return size;
}

/* Whether t(x) - t(y) <= D(x, y) for every type and all pins. The search for near vertices relies
 * on it: a path that leaves the set and comes back by another pin then gives no lower depth. */
static bool types_are_smooth(const dp_state *state) {
  size_t width = state->pin_count;
  bool smooth = true;
  for (size_t i = 0; i < state->type_count * width * width; i++) {
    const int64_t *type = state->types + i / (width * width) * width;
    smooth &= type[i / width % width] - type[i % width] <= state->apart[i % (width * width)];
  }
  return smooth;
}

bool dp_frame_open(tree_dp *dp, const dp_state *state) {
  const host_tree *tree = &dp->input.tree;
  uint32_t child_count = tree->nodes[state->node].child_count;
  assert(state->size > 0 && state->pin_count > 0 && child_count <= DP_MAX_CHILDREN);
  assert_costly(types_are_smooth(state));
  stack_alloc_top base = dp->stack.top;
  dp_frame *f = STACK_NEW(&dp->stack, dp_frame, 1);
  dp_child *children = STACK_NEW(&dp->stack, dp_child, child_count);
  if (f == NULL || children == NULL) {
    return false;
  }
  *f = (dp_frame){dp->frame, base, .child_count = child_count, .children = children,
                  .opened_at = dp->work};
  dp->frame = f;
  for (uint32_t j = 0; j < child_count; j++) {
    uint32_t node = tree_children(tree, state->node)[j];
    const tree_node *child = &tree->nodes[node];
    children[j] = (dp_child){node, child->size, child->length * dp->input.host_unit,
                             (child->length + child->height) * dp->input.host_unit};
  }
  if (!dp_state_copy(&f->state, state, &dp->stack)) {
    return false;
  }
  dp_region_status status = dp_region_find(&f->region, &dp->finder, &f->state, &dp->stack);
  if (status == REGION_READY && push_split(dp) != NULL) {
    assert_costly(atoms_size(&f->region) == state->size);
    fill_first_split(f, f->splits);
    return true;
  }
  return status == REGION_IMPOSSIBLE;
}

void dp_frame_close(tree_dp *dp) {
  dp->stack.top = dp->frame->base;
  dp->frame = dp->frame->caller;
}

/* The occupant must be an atom by itself, since an edge within an atom has both ends below one
 * child. The vertex with the least hi goes first. Once it has had its turn, it lies below the
 * node. */
static void try_next_occupant(tree_dp *dp, dp_split *s) {
  const dp_frame *f = dp->frame;
  const dp_region *r = &f->region;
  uint32_t best = NO_VERTEX;
  for (uint32_t i = 0; i < r->near_count && f->state.node < dp->input.tree.real_count; i++) {
    bool able = s->lo[i] == 0 && r->atoms[r->atom_of[i]].size == 1;
    if (able && (best == NO_VERTEX || s->hi[i] < s->hi[best])) {
      best = i;
    }
  }
  if (best == NO_VERTEX) {
    s->stage = SPLIT_NEW;
    return;
  }
  dp_split *occupied = dp_split_fork(dp);
  if (occupied != NULL) {
    occupied->occupant = best;
    occupied->hi[best] = 0;
    occupied->sides[r->atom_of[best]] = AT_NODE;
    s->lo[best] = 1;
  }
}

/* Large atoms decide most, then those tied to atoms that have their side. */
static uint32_t choose_atom(tree_dp *dp, const dp_split *s) {
  const dp_region *r = &dp->frame->region;
  stack_alloc_clear(&dp->scratch);
  uint32_t *weight = STACK_NEW(&dp->scratch, uint32_t, r->atom_count);
  if (weight == NULL) {
    return NO_VERTEX;
  }
  for (uint32_t a = 0; a < r->atom_count; a++) {
    weight[a] = WEIGHT_PER_VERTEX * r->atoms[a].size;
  }
  for (const dp_link *l = r->links; l < r->links + r->link_count; l++) {
    bool to_decided = l->to != NO_VERTEX && one_side(s->sides[r->atom_of[l->to]]);
    weight[r->atom_of[l->from]] += to_decided ? WEIGHT_PER_DECIDED_LINK : 0;
  }
  uint32_t best = NO_VERTEX;
  for (uint32_t a = 0; a < r->atom_count; a++) {
    if (!one_side(s->sides[a]) && (best == NO_VERTEX || weight[a] > weight[best])) {
      best = a;
    }
  }
  return best;
}

/* Of twin children that are both still empty, only the first needs a try, as they can be exchanged.
 * Twins are adjacent in the list of children. */
static uint64_t distinct_sides(const tree_dp *dp, const dp_split *s, uint32_t atom) {
  const dp_frame *f = dp->frame;
  uint64_t empty = s->sides[atom];
  for (uint32_t a = 0; a < f->region.atom_count; a++) {
    empty &= one_side(s->sides[a]) ? ~s->sides[a] : UINT64_MAX;
  }
  uint64_t sides = s->sides[atom];
  for (uint64_t pairs = empty & empty << 1; pairs != 0; pairs &= pairs - 1) {
    uint32_t j = first_side(pairs);
    if (tree_twins(&dp->input.tree, f->children[j - 1].node, f->children[j].node)) {
      sides &= ~(UINT64_C(1) << j);
    }
  }
  return sides;
}

/* The side with most of the atom's neighbours, then with most room. */
static uint64_t choose_side(const dp_frame *f, const dp_split *s) {
  const dp_region *r = &f->region;
  int64_t merit[DP_MAX_CHILDREN + 1] = {0};
  for (uint32_t a = 0; a < r->atom_count; a++) {
    merit[first_side(s->sides[a])] -= one_side(s->sides[a]) ? r->atoms[a].size : 0;
  }
  for (const dp_link *l = r->links; l < r->links + r->link_count; l++) {
    if (r->atom_of[l->from] == s->atom && l->to != NO_VERTEX && one_side(sides_of(f, s, l->to))) {
      merit[first_side(sides_of(f, s, l->to))] += MERIT_PER_NEIGHBOUR;
    }
  }
  uint32_t best = first_side(s->untried);
  for (uint64_t rest = s->untried; rest != 0; rest &= rest - 1) {
    uint32_t j = first_side(rest);
    best = merit[j] + f->children[j].size > merit[best] + f->children[best].size ? j : best;
  }
  return UINT64_C(1) << best;
}

/* The last side to try takes the split itself, and every other a copy. */
static void branch_next(tree_dp *dp, dp_split *s) {
  uint32_t atom = s->atom;
  assert(s->untried != 0 && (s->untried & ~s->sides[atom]) == 0);
  uint64_t side = one_side(s->untried) ? s->untried : choose_side(dp->frame, s);
  s->untried &= ~side;
  if (s->untried != 0) {
    s = dp_split_fork(dp);
  }
  if (s != NULL) {
    s->sides[atom] = side;
    s->stage = SPLIT_NEW;
  }
}

void dp_split_advance(tree_dp *dp) {
  dp_split *s = dp->frame->splits;
  dp->input.meter->ticks += dp->frame->region.link_count + dp->frame->region.near_count;
  if (s->stage == SPLIT_OCCUPANT) {
    try_next_occupant(dp, s);
  } else if (s->stage == SPLIT_BRANCHING) {
    branch_next(dp, s);
  } else if (dp_split_narrow(dp, s)) {
    s->atom = choose_atom(dp, s);
    s->stage = s->atom != NO_VERTEX ? SPLIT_BRANCHING : SPLIT_WHOLE;
    s->untried = s->atom != NO_VERTEX ? distinct_sides(dp, s, s->atom) : 0;
  } else {
    dp_split_drop(dp->frame);
  }
}
