/* A cap bounds the difference of two places, so caps add up along any chain of members. "u is left
 * of v" is a negative cap, of minus their distance. And where a cap leaves no room for their
 * distance on one side, the pair must stand the other way round. */
#include "core/line/exact/caps.h"

#include "core/base/vector.h"

#include <string.h>

bool caps_init(caps *c, arena *memory, const sample *s) {
  *c = (caps){.sample = s};
  c->plain = ARENA_NEW(memory, int64_t, caps_count(c));
  c->cells = ARENA_NEW(memory, int64_t, caps_count(c));
  return c->plain != NULL && c->cells != NULL;
}

/* The cap that the threshold gives a pair, before any chain lowers it. */
static int64_t own_cap(const caps *c, unsigned u, unsigned v) {
  int64_t cap = threshold_cap(c->threshold, sample_row(c->sample, u)[v]);
  return MIN(cap, SAMPLE_FAR);
}

INLINED void lower_row(int64_t *restrict row, const int64_t *restrict onward, int64_t to_pivot,
                       unsigned stride) {
  for (size_t i = 0; i < stride; i += LANES) {
    for (size_t lane = 0; lane < LANES; lane++) {
      row[i + lane] = MIN(row[i + lane], to_pivot + onward[i + lane]);
    }
  }
}

/* Floyd and Warshall's method, through the members of `pivots` only. That is enough if they include
 * both ends of every cap that was lowered since the last call. False if a chain puts a member left
 * of itself. */
VECTORISED static bool lower_by_chains(int64_t *cells, unsigned n, unsigned stride, bits pivots,
                                       meter *meter) {
  FOR_BITS(pivot, pivots) {
    meter->ticks += n * (2 + stride / 10);
    for (size_t u = 0; u < n; u++) {
      if (u != pivot) {
        lower_row(cells + u * stride, cells + pivot * stride, cells[u * stride + pivot], stride);
      }
      if (cells[u * stride + u] < 0) {
        return false;
      }
    }
  }
  return true;
}

/* Whether -distance < cap < distance for some member: it has no room on the right, and is not yet
 * known to be on the left. Both differences are then negative, and so is their bitwise and. */
INLINED bool has_no_room(const int64_t *restrict cap, const int64_t *restrict distance,
                         unsigned stride) {
  int64_t any = 0;
  for (size_t i = 0; i < stride; i += LANES) {
    for (size_t lane = 0; lane < LANES; lane++) {
      any |= (cap[i + lane] - distance[i + lane]) & (-distance[i + lane] - cap[i + lane]);
    }
  }
  return any < 0;
}

/* Puts in order the pairs that have room on one side only. Returns their members. */
VECTORISED static bits settle_orders(caps *c, int64_t *cells) {
  const sample *s = c->sample;
  bits pivots = 0;
  for (unsigned v = 0; v < s->n; v++) {
    int64_t *cap = cells + v * s->stride;
    const int64_t *distance = sample_row(s, v);
    if (!has_no_room(cap, distance, s->stride)) {
      continue;
    }
    for (unsigned u = 0; u < s->n; u++) {
      if (cap[u] < distance[u] && cap[u] > -distance[u]) {
        cap[u] = -distance[u];
        pivots |= bit(u) | bit(v);
      }
    }
  }
  return pivots;
}

static bool propagate(caps *c, int64_t *cells, bits pivots, meter *meter) {
  const sample *s = c->sample;
  bool possible = true;
  do {
    c->ordered |= pivots;
    meter->ticks += s->n * s->stride / 8;
    possible = lower_by_chains(cells, s->n, s->stride, pivots, meter);
    pivots = possible ? settle_orders(c, cells) : 0;
  } while (pivots != 0);
  return possible;
}

static bits put_in_order(const caps *c, int64_t *cells, unsigned left, unsigned right) {
  int64_t *cap = &cells[right * c->sample->stride + left];
  *cap = MIN(*cap, -sample_row(c->sample, right)[left]);
  return bit(left) | bit(right);
}

bool caps_assume(caps *c, int64_t *cells, unsigned left, unsigned right, meter *meter) {
  return propagate(c, cells, put_in_order(c, cells, left, right), meter);
}

bool caps_set(caps *c, threshold t, const bits *assumed, meter *meter) {
  const sample *s = c->sample;
  c->threshold = t;
  c->ordered = 0;
  for (unsigned u = 0; u < s->n; u++) {
    for (unsigned v = 0; v < u; v++) {
      c->plain[u * s->stride + v] = c->plain[v * s->stride + u] = own_cap(c, u, v);
    }
  }
  lower_by_chains(c->plain, s->n, s->stride, first_bits(s->n), meter);
  memcpy(c->cells, c->plain, s->n * s->stride * sizeof *c->cells);
  bits pivots = 0;
  for (unsigned v = 0; v < s->n; v++) {
    FOR_BITS(u, assumed[v]) {
      pivots |= put_in_order(c, c->cells, u, v);
    }
  }
  meter->ticks += 2 * s->n * s->n;
  return propagate(c, c->cells, pivots, meter);
}

static const int64_t *plain_row(const caps *c, unsigned member) {
  return c->plain + (size_t)member * c->sample->stride;
}

/* The next member on a shortest chain of own caps from u to v: the nearest, among `preferred` if
 * possible. */
static unsigned next_link(const caps *c, unsigned u, unsigned v, bits preferred) {
  const int64_t *from_u = plain_row(c, u);
  const int64_t *from_v = plain_row(c, v);
  unsigned link = v;
  int64_t least = INT64_MAX;
  for (unsigned x = 0; x < c->sample->n; x++) {
    int64_t rank = from_u[x] + (has_bit(preferred, x) ? 0 : 2 * SAMPLE_FAR);
    if (x != u && from_u[x] + from_v[x] == from_u[v] && rank < least &&
        from_u[x] == own_cap(c, u, x)) {
      link = x;
      least = rank;
    }
  }
  return link;
}

/* Each plain cap is the sum of the own caps along a chain, so the members of those chains join the
 * set. Some best layout of the set has integer places, and it must break a plain cap. It then
 * breaks the own cap of one link by at least 1, so the least (cap + 1) / distance over the links is
 * a bound. A cap that was cut down to SAMPLE_FAR is never broken. */
lowdist_ratio caps_conclude(const caps *c, bits *members) {
  lowdist_ratio bound = RATIO_NONE;
  bits core = *members |= c->ordered;
  FOR_BITS(v, core) {
    bits chained = bit(v); /* the members whose chain to v has been followed */
    FOR_BITS(start, core & first_bits(v)) {
      for (unsigned u = start; !has_bit(chained, u);) {
        unsigned link = next_link(c, u, v, *members);
        lowdist_ratio broken = {plain_row(c, u)[link] + 1, sample_row(c->sample, u)[link]};
        if (broken.num <= SAMPLE_FAR && broken.num * bound.den < bound.num * broken.den) {
          bound = broken;
        }
        chained |= bit(u);
        *members |= bit(link);
        u = link;
      }
    }
  }
  return bound;
}
