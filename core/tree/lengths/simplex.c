#include "core/tree/lengths/simplex.h"

#include "core/base/vector.h"
#include "core/tree/rooted_tree.h"

#include <assert.h>
#include <math.h>
#include <string.h>

#define WIDTH 4
#define TOLERANCE 1e-9   /* of a distance */
#define ROUNDING 1e-14   /* of the longest distance */
#define LEAST_ENTRY 1e-7 /* of the inverse, that is not noise */
#define LEAST_RISE 1e-13
#define PIVOTS_PER_INVERSION 8 /* for each node */
#define MOST_DOUBTS 8
#define PIVOTS_PER_NODE 300 /* before a solve counts as stalled */
/* From so many points on, a pass over all pairs keeps the worst of each row for later pivots. */
#define MANY_POINTS 48

typedef double doubles __attribute__((vector_size(8 * WIDTH), aligned(8), may_alias));
typedef int64_t masks __attribute__((vector_size(8 * WIDTH), aligned(8), may_alias));

#define AT(array, i) (*(doubles *)((array) + (i)))
#define PICK(mask, yes, no) ((doubles)VECTOR_PICK(mask, (masks)(yes), (masks)(no)))

static uint32_t padded(uint32_t count) { return (count + WIDTH - 1) / WIDTH * WIDTH; }

basis basis_new(arena *memory, uint32_t nodes) {
  return (basis){.tree = shape_new(memory, nodes),
                 .inverse = ARENA_NEW(memory, double, (size_t)nodes *padded(nodes)),
                 .tight = ARENA_NEW(memory, constraint, nodes),
                 .price = ARENA_NEW(memory, double, padded(nodes)),
                 .slope = ARENA_NEW(memory, double, nodes)};
}

simplex simplex_new(arena *memory, uint32_t nodes, uint32_t points, distance_matrix matrix) {
  return (simplex){.matrix = matrix,
                   .tolerance = TOLERANCE,
                   .proof.pairs = ARENA_NEW(memory, weighted_pair, (size_t)nodes + 1),
                   .spare_pairs = ARENA_NEW(memory, weighted_pair, (size_t)nodes + 1),
                   .saved = ARENA_NEW(memory, priced_constraint, nodes),
                   .order = ARENA_NEW(memory, uint32_t, nodes),
                   .rank = ARENA_NEW(memory, uint32_t, nodes),
                   .occupied = ARENA_NEW(memory, uint32_t, points),
                   .join = ARENA_NEW(memory, uint32_t, points),
                   .wanted = ARENA_NEW(memory, double, (size_t)points *(points / 2 + WIDTH)),
                   .depth = ARENA_NEW(memory, double, nodes),
                   .point_depth = ARENA_NEW(memory, double, padded(points)),
                   .meeting = ARENA_NEW(memory, double, padded(points)),
                   .row = ARENA_NEW(memory, double, padded(nodes)),
                   .scratch = ARENA_NEW(memory, uint32_t, 2 * (size_t)nodes),
                   .check_scratch = ARENA_NEW(memory, int64_t, 2 * (size_t)nodes),
                   .waiting = ARENA_NEW(memory, constraint, points)};
}

static double *inverse_row(const basis *b, uint32_t node) {
  return b->inverse + (size_t)node * b->stride;
}

static void hold_all_at_zero(basis *b) {
  uint32_t count = b->tree.count;
  b->stride = padded(count);
  memset(b->inverse, 0, (size_t)count * b->stride * sizeof *b->inverse);
  memset(b->price, 0, b->stride * sizeof *b->price);
  for (uint32_t v = 0; v < count; v++) {
    inverse_row(b, v)[v] = !shape_is_tied(&b->tree, v); /* with 0, no pivot moves its length */
    b->tight[v] = (constraint){v, v, 0};
    b->tree.length[v] = b->slope[v] = 0;
  }
}

void basis_start(basis *b, double distortion, const double *costs, rng *random) {
  b->distortion = distortion;
  hold_all_at_zero(b);
  for (uint32_t v = 0; v < b->tree.count; v++) {
    /* Equal costs would tie, and the method could go round in circles. */
    b->price[v] = costs != NULL ? costs[v] * (1 + 1e-6 * rng_unit(random)) : 1 + rng_unit(random);
  }
}

VECTORISED void basis_insert(basis *child, const basis *parent, uint32_t point, uint32_t below,
                             rng *random) {
  uint32_t fork = parent->tree.count, leaf = fork + 1, stride = padded(leaf + 1),
           kept = parent->stride;
  shape *tree = &child->tree;
  shape_copy(tree, &parent->tree);
  tree->count += 2;
  child->stride = stride;
  child->distortion = parent->distortion;
  memcpy(child->tight, parent->tight, fork * sizeof *child->tight);
  memcpy(child->slope, parent->slope, fork * sizeof *child->slope);
  AT(child->price, stride - WIDTH) = (doubles){0};
  memcpy(child->price, parent->price, kept * sizeof *child->price);
  for (uint32_t v = 0; v < fork; v++) {
    double *to = inverse_row(child, v);
    const double *from = inverse_row(parent, v);
    AT(to, stride - WIDTH) = (doubles){0};
    for (uint32_t j = 0; j < kept; j += WIDTH) {
      AT(to, j) = AT(from, j);
    }
  }
  memset(inverse_row(child, fork), 0, 2 * (size_t)stride * sizeof *child->inverse);
  for (uint32_t v = fork; v <= leaf; v++) {
    tree->parent[v] = v == fork ? tree->parent[below] : fork;
    tree->point[v] = v == fork ? NO_POINT : point;
    tree->length[v] = child->slope[v] = 0;
    child->tight[v] = (constraint){v, v, 0};
    inverse_row(child, v)[v] = 1;
  }
  tree->parent[below] = fork;
  /* The two halves of the old edge add up to it, and the upper costs a little more. */
  inverse_row(child, below)[fork] = -1;
  child->price[fork] = 0.01 * rng_unit(random);
  child->price[leaf] = 1 + rng_unit(random);
  /* If the old edge was held at 0, its lower half is now. */
  for (uint32_t j = 0; j < fork; j++) {
    if (child->tight[j].sign == 0 && child->tight[j].u == below) {
      for (uint32_t v = 0; v < fork; v++) {
        inverse_row(child, v)[fork] += inverse_row(child, v)[j];
      }
      child->price[fork] += child->price[j];
    }
  }
}

INLINED void prepare(simplex *s, const shape *tree) {
  order_depth_first(tree->parent, tree->count, s->order, s->scratch);
  uint32_t count = 0, highest = s->order[0], *points = s->scratch;
  s->rank[highest] = 0;
  /* Two nodes meet at the highest parent of those after the first, up to the second. */
  for (uint32_t i = 0; i < tree->count; i++) {
    uint32_t v = s->order[i];
    s->rank[v] = i;
    if (i > 0 && s->rank[tree->parent[v]] < s->rank[highest]) {
      highest = tree->parent[v];
    }
    if (tree->point[v] != NO_POINT) {
      points[count] = tree->point[v];
      s->join[count] = highest;
      s->occupied[count++] = highest = v;
    }
  }
  s->point_count = count;
  int64_t longest = 0;
  double *wanted = s->wanted;
  for (uint32_t j = 1; j < count; wanted += padded(j++)) {
    const int64_t *row = s->matrix.entries + (size_t)points[j] * s->matrix.size;
    AT(wanted, padded(j) - WIDTH) = (doubles){0} + (double)NAN;
    for (uint32_t i = 0; i < j; i++) {
      int64_t distance = row[points[i]];
      wanted[i] = distance != 0 ? (double)distance : (double)NAN;
      longest = MAX(longest, distance);
    }
  }
  s->noise = ROUNDING * (double)longest;
}

/* Also gives the node with the most negative length, if there is one. */
INLINED uint32_t set_depths(simplex *s, const shape *tree) {
  uint32_t shortest = NO_VERTEX;
  double least = -s->noise;
  s->depth[s->order[0]] = 0;
  for (uint32_t i = 1; i < tree->count; i++) {
    uint32_t v = s->order[i];
    s->depth[v] = s->depth[tree->parent[v]] + tree->length[v];
    shortest = tree->length[v] < least ? v : shortest;
    least = MIN(least, tree->length[v]);
  }
  return shortest;
}

static double distance_of(const simplex *s, const shape *tree, constraint c) {
  return (double)matrix_entry(s->matrix, tree->point[c.u], tree->point[c.v]);
}

/* The distance in the tree, by the depths. */
static double apart(const simplex *s, const shape *tree, uint32_t u, uint32_t v) {
  double both = s->depth[u] + s->depth[v];
  uint32_t first = MIN(s->rank[u], s->rank[v]), top = s->rank[u] < s->rank[v] ? v : u;
  while (s->rank[top] > first) {
    top = tree->parent[top];
  }
  return both - 2 * s->depth[top];
}

/* By how much a pair misses its nearer limit, beyond the tolerance. Sets the sign of that limit. */
static double violation(const simplex *s, const basis *b, constraint *pair) {
  double distance = distance_of(s, &b->tree, *pair), in_tree = apart(s, &b->tree, pair->u, pair->v);
  pair->sign = in_tree < distance ? 1 : -1;
  return (pair->sign > 0 ? distance * (1 - s->tolerance) - in_tree
                         : in_tree - distance * (b->distortion + s->tolerance)) -
         s->noise;
}

INLINED void wait_for_pivot(simplex *s, const doubles *worst, const masks *where, uint32_t *count) {
  int best = 0;
  for (int lane = 1; lane < WIDTH; lane++) {
    best = (*worst)[lane] > (*worst)[best] ? lane : best;
  }
  if ((*worst)[best] > s->noise) {
    int64_t pair = (*where)[best];
    s->waiting[(*count)++] =
        (constraint){s->occupied[pair >> 32], s->occupied[(uint32_t)pair + (uint32_t)best], 0};
  }
}

/* Lists violated pairs in `waiting`: the worst, or with many points the worst of each row. No
 * length may be negative, so that two points meet as deep as the highest join between them. */
INLINED uint32_t find_violated(simplex *s, const basis *b) {
  uint32_t count = 0, points = s->point_count;
  for (uint32_t i = 0; i < points; i++) {
    s->point_depth[i] = s->depth[s->occupied[i]];
  }
  double least = 1 - s->tolerance, most = b->distortion + s->tolerance;
  doubles worst = {0};
  masks where = {0}, lanes = {0, 1, 2, 3};
  const double *wanted = s->wanted;
  for (uint32_t j = 1; j < points; wanted += padded(j++)) {
    doubles join = (doubles){0} + 2 * s->depth[s->join[j]];
    for (uint32_t i = 0; i < j; i += WIDTH) {
      doubles meeting = AT(s->meeting, i);
      meeting = PICK((meeting < join) & (lanes < (int64_t)(j - 1 - i)), meeting, join);
      AT(s->meeting, i) = meeting;
      doubles in_tree = AT(s->point_depth, i) + s->point_depth[j] - meeting;
      doubles under = AT(wanted, i) * least - in_tree, over = in_tree - AT(wanted, i) * most;
      doubles miss = PICK(under > over, under, over);
      masks is_worse = miss > worst;
      worst = PICK(is_worse, miss, worst);
      where = VECTOR_PICK(is_worse, (masks){0} + ((int64_t)j << 32 | i), where);
    }
    if (points >= MANY_POINTS || j + 1 == points) {
      wait_for_pivot(s, &worst, &where, &count);
      worst = (doubles){0};
    }
  }
  return count;
}

/* Takes the worst of the waiting pairs, and drops those that are within their limits by now. */
static bool take_waiting(simplex *s, const basis *b, uint32_t *count, constraint *chosen) {
  double worst = 0;
  for (uint32_t i = 0; i < *count;) {
    double miss = violation(s, b, &s->waiting[i]);
    if (miss > worst) {
      worst = miss;
      *chosen = s->waiting[i];
    }
    if (miss > 0) {
      i++;
    } else {
      s->waiting[i] = s->waiting[--*count];
    }
  }
  return worst > 0;
}

/* A constraint that is to become tight. */
typedef struct {
  constraint which;
  double shortfall, slope; /* what its left side lacks, and how that moves with the distortion */
} entering;

/* Writes the constraint in terms of the tight ones, into `row`. */
INLINED entering express(simplex *s, const basis *b, constraint c) {
  const shape *tree = &b->tree;
  if (c.sign == 0) {
    memcpy(s->row, inverse_row(b, c.u), b->stride * sizeof *s->row);
    return (entering){c, -tree->length[c.u], -b->slope[c.u]};
  }
  uint32_t *path = s->scratch, count = 0;
  double length = 0, slope = 0, distance = distance_of(s, tree, c);
  for (uint32_t u = c.u, v = c.v; u != v; u = tree->parent[u]) {
    if (s->rank[u] < s->rank[v]) {
      SWAP(uint32_t, u, v);
    }
    path[count++] = u;
    length += tree->length[u];
    slope += b->slope[u];
  }
  for (uint32_t j = 0; j < b->stride; j += WIDTH) {
    doubles sum = {0};
    for (uint32_t i = 0; i < count; i++) {
      sum += AT(inverse_row(b, path[i]), j);
    }
    AT(s->row, j) = sum * (double)c.sign;
  }
  return c.sign > 0 ? (entering){c, distance - length, -slope}
                    : (entering){c, length - b->distortion * distance, slope - distance};
}

/* The column whose price first falls to 0, or NO_VERTEX. */
INLINED uint32_t find_leaving(const simplex *s, const basis *b) {
  uint32_t leaving = NO_VERTEX;
  double price = 1, entry = 0;
  for (uint32_t j = 0; j < b->tree.count; j++) {
    if (s->row[j] > LEAST_ENTRY && b->price[j] * entry < price * s->row[j]) {
      leaving = j;
      price = b->price[j];
      entry = s->row[j];
    }
  }
  return leaving;
}

/* Returns how many rows changed. */
INLINED uint32_t pivot(simplex *s, basis *b, entering in, uint32_t out) {
  double *row = s->row, scale = 1 / row[out], price = b->price[out] * scale;
  uint32_t stride = b->stride, *changed = s->scratch, count = 0;
  row[out] -= 1; /* so that the same subtraction leaves the new column in its place */
  for (uint32_t j = 0; j < stride; j += WIDTH) {
    doubles rest = AT(b->price, j) - AT(row, j) * price;
    AT(b->price, j) = PICK(rest > 0, rest, (doubles){0});
  }
  b->tight[out] = in.which;
  for (uint32_t v = 0; v < b->tree.count; v++) {
    changed[count] = v;
    count += fabs(inverse_row(b, v)[out]) > LEAST_ENTRY * LEAST_ENTRY * 1e3;
  }
  for (uint32_t i = 0; i < count; i++) {
    double *line = inverse_row(b, changed[i]), factor = line[out] * scale;
    for (uint32_t j = 0; j < stride; j += WIDTH) {
      AT(line, j) -= AT(row, j) * factor;
    }
    b->tree.length[changed[i]] += factor * in.shortfall;
    b->slope[changed[i]] += factor * in.slope;
  }
  return count;
}

/* No entry of the row is positive, so the constraint and the tight ones, weighted by it, add up to
 * nothing on the left. False if rounding has spoilt that. */
static bool raise_distortion(simplex *s, basis *b, constraint c) {
  double sums[2] = {0, 0}; /* over the short pairs, and over the long */
  certificate fresh = {s->spare_pairs, 0};
  for (uint32_t j = 0; j <= b->tree.count; j++) {
    constraint each = j < b->tree.count ? b->tight[j] : c;
    double weight = j < b->tree.count ? -s->row[j] : 1;
    if (each.sign != 0 && weight > LEAST_ENTRY) {
      fresh.pairs[fresh.count++] = (weighted_pair){each.u, each.v, weight * each.sign};
      sums[each.sign > 0] += weight * distance_of(s, &b->tree, each);
    }
  }
  if (!(sums[0] > 0 && sums[1] / sums[0] > b->distortion + LEAST_RISE)) {
    return false;
  }
  s->spare_pairs = s->proof.pairs;
  s->proof = fresh;
  double rise = sums[1] / sums[0] - b->distortion;
  b->distortion += rise;
  for (uint32_t v = 0; v < b->tree.count; v++) {
    b->tree.length[v] += rise * b->slope[v];
  }
  return true;
}

/* Errors add up from pivot to pivot. This builds the same basis again, by the largest pivots. */
VECTORISED static void invert_afresh(simplex *s, basis *b, meter *meter) {
  uint32_t count = b->tree.count;
  int64_t *owner = s->check_scratch; /* by column: the saved constraint that has it, or -1 */
  memset(owner, 0xFF, count * sizeof *owner);
  for (uint32_t j = 0; j < count; j++) {
    s->saved[j] = (priced_constraint){b->tight[j], b->price[j]};
    if (b->tight[j].sign == 0) {
      owner[b->tight[j].u] = j;
    }
  }
  hold_all_at_zero(b);
  for (uint32_t i = 0; i < count; i++) {
    if (s->saved[i].which.sign == 0) {
      continue;
    }
    entering in = express(s, b, s->saved[i].which);
    uint32_t out = NO_VERTEX;
    double largest = LEAST_ENTRY;
    for (uint32_t j = 0; j < count; j++) {
      if (owner[j] < 0 && fabs(s->row[j]) > largest) {
        largest = fabs(s->row[j]);
        out = j;
      }
    }
    if (out != NO_VERTEX) {
      owner[out] = i;
      meter->ticks += (uint64_t)(pivot(s, b, in, out) + 40) * count / 20;
    }
  }
  for (uint32_t j = 0; j < count; j++) {
    b->price[j] = owner[j] >= 0 ? s->saved[owner[j]].price : 0;
  }
}

VECTORISED simplex_outcome simplex_solve(simplex *s, basis *b, double goal, meter *meter) {
  prepare(s, &b->tree);
  uint32_t nodes = b->tree.count, waiting = 0, doubts = 0;
  uint64_t pairs = (uint64_t)s->point_count * s->point_count / 2,
           ticks = 40 + 2 * nodes + pairs / 2;
  s->proof.count = 0;
  for (uint32_t pivots = 0; b->distortion < goal; pivots++) {
    if (pivots > PIVOTS_PER_NODE * nodes || !meter_spend(meter, ticks)) {
      return SIMPLEX_STOPPED;
    }
    if ((pivots + 1) % (PIVOTS_PER_INVERSION * nodes) == 0) {
      invert_afresh(s, b, meter);
    }
    uint32_t negative = set_depths(s, &b->tree);
    constraint c = {negative, negative, 0};
    ticks = 10 + 2 * (uint64_t)nodes + 3 * (uint64_t)waiting;
    if (negative == NO_VERTEX && !take_waiting(s, b, &waiting, &c)) {
      waiting = find_violated(s, b);
      ticks += pairs / 6;
      if (!take_waiting(s, b, &waiting, &c)) {
        meter->ticks += ticks;
        return SIMPLEX_FITS;
      }
    }
    waiting = s->point_count >= MANY_POINTS ? waiting : 0;
    entering in = express(s, b, c);
    uint32_t out = find_leaving(s, b);
    if (out != NO_VERTEX) {
      ticks += (uint64_t)(pivot(s, b, in, out) + 8) * nodes / 20;
    } else if (!raise_distortion(s, b, c)) {
      if (++doubts > MOST_DOUBTS) {
        return SIMPLEX_STOPPED;
      }
      invert_afresh(s, b, meter); /* the violation was an error of rounding */
      s->noise *= 4;
    }
  }
  return SIMPLEX_PASSED;
}
