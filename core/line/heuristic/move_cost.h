/* What a move would cost. On few edges that is computed in full, eight at a time. On many it is
 * estimated: exactly for the edges at the run, and by the gradient at two gaps for all others,
 * which takes the same time on any size of graph. */
#ifndef CORE_LINE_HEURISTIC_MOVE_COST_H
#define CORE_LINE_HEURISTIC_MOVE_COST_H

#include "core/line/heuristic/move.h"

#include <stdlib.h>
#include <string.h>

/* The other edges of a run will hardly make up for this much. */
#define HOPELESS 4

/* Gives up, with a value above `allowed`, once the move is clearly worse than that. */
INLINED float estimate(const chain *c, const move *m, float allowed) {
  float scale = 1 / c->reference;
  float exponent = (float)(1U << c->squarings);
  int32_t around = chain_around(c);
  int32_t next_around = c->closed ? around + m->added - m->saved : around;
  bool stays = m->gap + 1 == m->a;
  float at_gap = c->gradient[m->gap];
  /* What the run's own edges add to the gradient before the run, after it, and at its target. They
   * are rated exactly, so that part is taken out again. */
  float own_at[3] = {0};
  float change = 0;
  for (uint32_t rank = m->a; rank <= m->b; rank++) {
    uint32_t v = c->at[rank];
    int32_t moved = place_in_run(c, m, rank);
    c->oracle->meter->ticks += 1 + 2 * (c->first[v + 1] - c->first[v]);
    for (const chain_link *l = c->links + c->first[v]; l < c->links + c->first[v + 1]; l++) {
      uint32_t other = c->rank[l->to];
      if (other - m->a <= m->b - m->a) {
        continue;
      }
      int32_t before = abs(c->place[other] - c->place[rank]);
      int32_t after = abs(c->place[other] - (other > m->b ? m->saved : 0) +
                          (other > m->gap ? m->added : 0) - moved);
      before = MIN(before, around - before);
      after = MIN(after, next_around - after);
      float old_cost = chain_power(c, (float)before * l->weight * scale);
      change += chain_power(c, (float)after * l->weight * scale) - old_cost;
      float slope = old_cost * exponent / (float)before;
      own_at[other > m->b] += slope;
      own_at[2] += (other > m->gap) != (rank > m->gap) ? slope : 0;
    }
    if (change > allowed + HOPELESS) {
      return change;
    }
  }
  float at_run = MIN(c->gradient[m->a - 1] - own_at[0], c->gradient[m->b] - own_at[1]);
  at_run = MAX(at_run, 0);
  at_gap = stays ? at_run : MAX(at_gap - own_at[2], 0);
  return change + at_gap * (float)m->added - at_run * (float)m->saved;
}

/* A move as a map from old places to new ones. A place x within the run goes to base + (x ^ flip),
 * where `flip` is 0, or -1 for a turned run, as x ^ -1 is -x - 1. */
typedef struct {
  int32_t first, last, gap, saved, added, flip, base;
} place_map;

INLINED place_map map_of(const chain *c, const move *m) {
  int32_t first = c->place[m->a];
  int32_t last = c->place[m->b];
  int32_t base = m->turned ? m->start + last + 1 : m->start - first;
  return (place_map){first, last, c->place[m->gap], m->saved, m->added, m->turned ? -1 : 0, base};
}

INLINED void map_places(const place_map *map, const int32_t *places, ints *mapped) {
  ints x = *(const ints *)places;
  ints beyond = x > map->last;
  ints outside = x - (beyond & map->saved) + ((x > map->gap) & map->added);
  *mapped = VECTOR_PICK(beyond | (x < map->first), outside, map->base + (x ^ map->flip));
}

/* The cost after the move, over all edges. Positive floats are compared as integers. */
INLINED float cost_after(const chain *c, const move *m, unsigned squarings, float *worst) {
  const place_map map = map_of(c, m);
  const int32_t around = c->closed ? chain_around(c) + m->added - m->saved : INT32_MAX;
  const ints least = (ints)((floats){0} + least_stretch(squarings));
  floats sum = {0};
  ints most = {0};
  for (size_t e = 0; e < c->edge_count; e += LANES) {
    ints u;
    ints v;
    map_places(&map, c->edge_place[0] + e, &u);
    map_places(&map, c->edge_place[1] + e, &v);
    ints apart = u - v;
    apart = VECTOR_MAX(apart, -apart);
    apart = VECTOR_MIN(apart, around - apart);
    floats stretch = __builtin_convertvector(apart, floats) * *(const floats *)(c->weight + e);
    most = VECTOR_MAX(most, (ints)stretch);
    floats power =
        (floats)VECTOR_MAX((ints)(stretch * *(const floats *)(c->cost_scale + e)), least);
    for (unsigned i = 0; i < squarings; i++) {
      power *= power;
    }
    sum += power;
  }
  most = -most;
  int32_t largest = -vector_least(&most);
  memcpy(worst, &largest, sizeof *worst);
  sum += __builtin_shufflevector(sum, sum, 4, 5, 6, 7, 0, 1, 2, 3);
  /* The lanes beyond the last edge have each added the cost of the least stretch. */
  float padding = (float)(whole_vectors(c->edge_count) - c->edge_count) * chain_power(c, 0);
  return (sum[0] + sum[1]) + (sum[2] + sum[3]) - padding;
}

/* If the move raises the cost by at most `allowed`, brings the cost and the edges' places up to
 * date and returns true. The usual power is passed as a constant, so that its loop is unrolled. */
INLINED bool accept_in_full(chain *c, const move *m, float allowed) {
  float worst = 0;
  float cost = c->squarings == FIRST_SQUARINGS ? cost_after(c, m, FIRST_SQUARINGS, &worst)
                                               : cost_after(c, m, c->squarings, &worst);
  c->oracle->meter->ticks += 8 + c->edge_count / 7;
  if (!(cost <= c->cost + allowed)) {
    return false;
  }
  c->cost = cost;
  c->worst = worst;
  const place_map map = map_of(c, m);
  for (int side = 0; side < 2; side++) {
    int32_t *places = c->edge_place[side];
    for (size_t e = 0, count = c->edge_count; e < count; e += LANES) {
      map_places(&map, places + e, (ints *)(places + e));
    }
  }
  return true;
}

#endif
