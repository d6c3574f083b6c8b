/* The rules that narrow a split. Each returns false if it leaves no solution. */
#include "core/base/sort.h"
#include "core/host/tree_dp/frame.h"

typedef struct {
  tree_dp *dp;
  const dp_frame *frame;
  dp_split *split;
  int64_t *applied_hi;     /* with which each pin last pushed the others down */
  uint64_t *applied_sides; /* likewise */
  bool changed;
} narrowing;

static bool keep_sides(narrowing *n, uint32_t atom, uint64_t sides) {
  uint64_t *own = &n->split->sides[atom];
  n->changed |= (*own & ~sides) != 0;
  *own &= sides;
  return *own != 0;
}

static bool push_down(narrowing *n, uint32_t near, int64_t lo) {
  if (lo > n->split->lo[near]) {
    n->split->lo[near] = lo;
    n->changed = true;
  }
  return n->split->lo[near] <= n->split->hi[near];
}

/* A vertex goes to a child that has nodes at its depths. */
static bool fit_children(narrowing *n) {
  const dp_frame *f = n->frame;
  const dp_split *s = n->split;
  for (uint32_t i = 0; i < f->region.near_count; i++) {
    uint64_t sides = sides_of(f, s, i) & AT_NODE;
    int64_t shallowest = sides != 0 ? 0 : UNREACHABLE;
    for (uint64_t rest = sides_of(f, s, i) & ~AT_NODE; rest != 0; rest &= rest - 1) {
      const dp_child *child = &f->children[first_side(rest)];
      if (child->length <= s->hi[i] && s->lo[i] <= child->reach) {
        sides |= rest & -rest;
        shallowest = MIN(shallowest, child->length);
      }
    }
    if (!keep_sides(n, f->region.atom_of[i], sides) || !push_down(n, i, shallowest)) {
      return false;
    }
  }
  return true;
}

/* The depths of an edge's ends add up to its host length, unless they share a child. So ends that
 * are too deep for the cap must share a child, and ends that cannot share one limit each other's
 * depth. */
static bool enforce_caps(narrowing *n) {
  const dp_region *r = &n->frame->region;
  dp_split *s = n->split;
  for (const dp_link *l = r->links; l < r->links + r->link_count; l++) {
    if (l->to == NO_VERTEX) {
      continue;
    }
    int64_t room = n->dp->input.caps[l->arc] - s->lo[l->to];
    uint64_t other = s->sides[r->atom_of[l->to]];
    if (room < s->lo[l->from]) {
      if (!keep_sides(n, r->atom_of[l->from], other)) {
        return false;
      }
    } else if (room < s->hi[l->from] && (s->sides[r->atom_of[l->from]] & other) == 0) {
      s->hi[l->from] = room;
      n->changed = true;
    }
  }
  return true;
}

/* No vertex v is contracted with a pin, so depth(v) >= D(v, pin) - hi(pin). If both are below the
 * same child, their path is shorter than their depths by at least twice that child's edge, and v
 * must be deeper by as much. If it cannot be, it goes to another side. */
static bool keep_clear_of(narrowing *n, uint32_t pin) {
  const dp_frame *f = n->frame;
  dp_split *s = n->split;
  const int64_t *row = dp_region_row(&f->region, &n->dp->finder, pin, &n->dp->stack);
  uint64_t side = sides_of(f, s, pin);
  int64_t saved = one_side(side) && side != AT_NODE ? 2 * f->children[first_side(side)].length : 0;
  n->dp->input.meter->ticks += f->region.near_count;
  for (uint32_t i = 0; row != NULL && i < f->region.near_count; i++) {
    int64_t lo = row[i] - s->hi[pin];
    if (i == pin || lo + saved <= s->lo[i]) {
      continue;
    }
    bool together = sides_of(f, s, i) == side;
    if (!push_down(n, i, together ? lo + saved : lo) ||
        (lo + saved > s->hi[i] && !keep_sides(n, f->region.atom_of[i], ~side))) {
      return false;
    }
  }
  return row != NULL;
}

static bool keep_clear_of_pins(narrowing *n) {
  const dp_split *s = n->split;
  for (uint32_t i = 0; i < n->frame->region.near_count; i++) {
    uint64_t sides = sides_of(n->frame, s, i);
    if (s->hi[i] != UNREACHABLE && (s->hi[i] != n->applied_hi[i] || sides != n->applied_sides[i])) {
      n->applied_hi[i] = s->hi[i];
      n->applied_sides[i] = sides;
      if (!keep_clear_of(n, i)) {
        return false;
      }
    }
  }
  return true;
}

/* A child holds no more vertices than it has nodes. At the top it does not hold them all, for then
 * the top would be lower. */
static bool count_nodes(narrowing *n) {
  const dp_frame *f = n->frame;
  const dp_region *r = &f->region;
  const uint64_t *sides = n->split->sides;
  int64_t room[DP_MAX_CHILDREN + 1];
  room[DP_MAX_CHILDREN] = 1;
  bool at_top = f->state.cut_count == 0;
  for (uint32_t j = 0; j < f->child_count; j++) {
    room[j] = MIN(f->children[j].size, f->state.size - at_top);
  }
  for (uint32_t a = 0; a < r->atom_count; a++) {
    if (one_side(sides[a]) && (room[first_side(sides[a])] -= r->atoms[a].size) < 0) {
      return false;
    }
  }
  for (uint32_t a = 0; a < r->atom_count; a++) {
    uint64_t roomy = 0;
    for (uint64_t rest = sides[a]; rest != 0; rest &= rest - 1) {
      roomy |= r->atoms[a].size <= room[first_side(rest)] ? rest & -rest : 0;
    }
    if (!one_side(sides[a]) && !keep_sides(n, a, roomy)) {
      return false;
    }
  }
  return true;
}

/* Of the pins that must go to `sides`, the k with the least hi need k nodes within that depth. They
 * come sorted by hi. Those sides lie below `node`, which is `length` below the frame's node. */
static bool pins_fit(const narrowing *n, const keyed *pins, uint32_t count, uint32_t node,
                     uint64_t sides, int64_t length) {
  const dp_depth_list *list = dp_depths_below(&n->dp->input, node);
  if (list == NULL || list->count == DP_TOO_MANY_DEPTHS) {
    return true;
  }
  bool is_own = node == n->frame->state.node;
  /* The frame's own node is first in its list, and only the occupant could take it. */
  uint32_t taken = is_own && node < n->dp->input.tree.real_count;
  for (uint32_t k = 0; k < count; k++) {
    bool confined = (sides_of(n->frame, n->split, pins[k].item) & ~sides) == 0;
    if (confined && (taken == list->count || list->depths[taken++] + length > pins[k].key)) {
      return false;
    }
  }
  return true;
}

static bool count_shallow_nodes(const narrowing *n, keyed *pins) {
  const dp_frame *f = n->frame;
  uint32_t count = 0;
  for (uint32_t i = 0; i < f->region.near_count; i++) {
    pins[count] = (keyed){n->split->hi[i], i};
    count += n->split->hi[i] != UNREACHABLE && i != n->split->occupant;
  }
  sort_keyed(pins, pins + count, count);
  bool fit = count < 2 || pins_fit(n, pins, count, f->state.node, ~AT_NODE, 0);
  for (uint32_t j = 0; fit && count >= 2 && j < f->child_count; j++) {
    fit = pins_fit(n, pins, count, f->children[j].node, UINT64_C(1) << j, f->children[j].length);
  }
  return fit;
}

bool dp_split_narrow(tree_dp *dp, dp_split *s) {
  const dp_region *r = &dp->frame->region;
  stack_alloc_clear(&dp->scratch);
  narrowing n = {dp, dp->frame, s, .changed = true};
  n.applied_hi = STACK_NEW(&dp->scratch, int64_t, r->near_count);
  n.applied_sides = STACK_NEW(&dp->scratch, uint64_t, r->near_count);
  keyed *pins = STACK_NEW(&dp->scratch, keyed, 2 * r->near_count);
  bool alive = !dp->scratch.memory->failed;
  for (uint32_t i = 0; alive && i < r->near_count; i++) {
    n.applied_hi[i] = UNREACHABLE;
  }
  while (alive && n.changed) {
    n.changed = false;
    alive = meter_spend(dp->input.meter, 4 * r->near_count + r->link_count + 2 * r->atom_count) &&
            fit_children(&n) && count_nodes(&n) && enforce_caps(&n) && keep_clear_of_pins(&n);
  }
  return alive && count_shallow_nodes(&n, pins);
}
