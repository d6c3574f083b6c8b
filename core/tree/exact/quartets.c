/* The bound from four points. Of the three sums T(a,b) + T(c,d), T(a,c) + T(b,d) and T(a,d) +
 * T(b,c), the two largest are equal in a tree. So the first is at most the larger of the other two,
 * and the distortion is at least D(a,b) + D(c,d) over the larger of those sums in D. */
#include "core/tree/evidence.h"

#include <string.h>

/* Climbs without a gain, for each point, after which it gives up. */
#define PATIENCE 8
#define LEAST_PATIENCE 60

typedef struct {
  tree_instance *instance;
  rng random;
  shortest_paths paths;
  uint32_t points[4];
  double best; /* by the table */
  uint32_t fruitless;
} quartets;

static double share(const tree_instance *instance) {
  return instance->metric.table != NULL && instance->metric.n >= 4 ? 0.3 : 0;
}

static void *create(tree_instance *instance, arena *memory, rng random) {
  quartets *q = ARENA_NEW(memory, quartets, 1);
  if (q == NULL) {
    return NULL;
  }
  *q = (quartets){.instance = instance, .random = random, .best = 1};
  return shortest_paths_init(&q->paths, memory, &instance->metric.graph) ? q : NULL;
}

/* The largest of three sums over the second largest. */
static lowdist_ratio quotient(int64_t a, int64_t b, int64_t c) {
  int64_t high = MAX(a, b), low = MIN(a, b);
  return (lowdist_ratio){MAX(high, c), MAX(low, MIN(high, c))};
}

/* Replaces one of the points by the best of all. Returns the quotient. */
static double replace(quartets *q, uint32_t which) {
  const metric *m = &q->instance->metric;
  uint32_t a = q->points[(which + 1) % 4], b = q->points[(which + 2) % 4],
           c = q->points[(which + 3) % 4];
  const int64_t *from_a = metric_row(m, a), *from_b = metric_row(m, b), *from_c = metric_row(m, c);
  double best = 0;
  for (uint32_t x = 0; x < m->n; x++) {
    lowdist_ratio each =
        quotient(from_a[x] + from_b[c], from_b[x] + from_a[c], from_c[x] + from_a[b]);
    double num = (double)(int64_t)each.num, den = (double)(int64_t)each.den;
    if (num > best * den && x != a && x != b && x != c) {
      best = num / den;
      q->points[which] = x;
    }
  }
  return best;
}

/* Three distinct points, of which the others are the nearest to the first among a random number, so
 * that small quartets are tried as often as large ones. */
static void draw_points(quartets *q) {
  const metric *m = &q->instance->metric;
  uint32_t first = q->points[1] = rng_below(&q->random, m->n);
  uint32_t draws = 1 + (m->n >> rng_below(&q->random, 32 - (uint32_t)__builtin_clz(m->n)));
  for (uint32_t i = 2; i < 4; i++) {
    q->points[i] = NO_VERTEX;
    for (uint32_t draw = 0; draw < draws / 2 || q->points[i] == NO_VERTEX; draw++) {
      uint32_t x = rng_below(&q->random, m->n);
      if (x != first && x != q->points[i - 1] &&
          (q->points[i] == NO_VERTEX ||
           metric_row(m, first)[x] < metric_row(m, first)[q->points[i]])) {
        q->points[i] = x;
      }
    }
  }
}

/* An entry of an inexact table is often beaten by a way over one other point, so that is tried
 * before the searches that confirm a quartet. */
static double tighten(const quartets *q, meter *meter) {
  const metric *m = &q->instance->metric;
  int64_t sums[3] = {0};
  for (uint32_t i = 0; i < 3; i++) {
    for (uint32_t j = i + 1; j < 4; j++) {
      const int64_t *one = metric_row(m, q->points[i]), *other = metric_row(m, q->points[j]);
      int64_t least = UNREACHABLE;
      for (uint32_t x = 0; x < m->n; x++) {
        least = MIN(least, one[x] + other[x]);
      }
      sums[(i ^ j) - 1] += least;
    }
  }
  meter->ticks += 2 * (uint64_t)m->n;
  return lowdist_ratio_value(quotient(sums[0], sums[1], sums[2]));
}

/* The bound is also that of the loop whose diagonals are the two pairs with the largest sum. */
static void keep_as_loop(const quartets *q, const int64_t sums[3], lowdist_ratio bound) {
  uint32_t far = 1;
  while (sums[far - 1] != bound.num) {
    far++;
  }
  uint32_t beside = far % 3 + 1;
  const uint32_t *p = q->points;
  keep_loop(q->instance, bound, (uint32_t[]){p[0], p[beside], p[far], p[far ^ beside]}, 4, 0);
}

static void confirm(quartets *q, meter *meter) {
  int64_t sums[3] = {0};
  for (uint32_t i = 0; i < 3; i++) {
    const int64_t *row = metric_exact_row(&q->instance->metric, &q->paths, q->points[i], meter);
    for (uint32_t j = i + 1; j < 4; j++) {
      sums[(i ^ j) - 1] += row[q->points[j]]; /* 01 and 23, 02 and 13, 03 and 12 */
    }
  }
  lowdist_ratio bound = quotient(sums[0], sums[1], sums[2]);
  if (bound.num > bound.den) {
    keep_as_loop(q, sums, bound);
    instance_raise(q->instance, bound, LOWDIST_REASON_SEARCH, q->points, 4);
  }
}

static bool run(void *self, meter *meter, uint64_t until) {
  quartets *q = self;
  uint32_t n = q->instance->metric.n, kept[4] = {0};
  double before = q->best;
  while (meter->ticks < until && meter_spend(meter, n)) {
    draw_points(q);
    double value = 0;
    for (uint32_t which = 0, still = 0; still < 3; which = (which + 1) % 4) {
      double next = replace(q, which);
      still = next > value ? 0 : still + 1;
      value = MAX(value, next);
      meter->ticks += n;
    }
    q->fruitless++;
    value = value > q->best && !q->instance->metric.is_exact ? tighten(q, meter) : value;
    if (value > q->best) {
      q->best = value;
      q->fruitless = 0;
      memcpy(kept, q->points, sizeof kept);
    }
  }
  if (q->best > before) {
    memcpy(q->points, kept, sizeof kept);
    confirm(q, meter);
  }
  return q->fruitless < LEAST_PATIENCE + PATIENCE * n;
}

const tree_engine tree_quartets = {
    .id = TREE_ENGINE_QUARTETS, share, create, run, .goes_first = true};
