/* Drawing the annealer's moves. Inline, to be compiled with its loop for each instruction set. */
#ifndef CORE_LINE_HEURISTIC_MOVE_H
#define CORE_LINE_HEURISTIC_MOVE_H

#include "core/base/vector.h"
#include "core/line/heuristic/chain.h"

/* The run from rank a to rank b goes into the gap after rank `gap`, or stays if that is a - 1. */
typedef struct {
  uint32_t a, b, gap;
  bool turned;
  int32_t saved, added; /* what the layout loses where the run was, and gains where it goes */
  int32_t start;        /* the run's new place */
} move;

/* Out of 16 moves, `hot` start at a hot edge. The other counts are cumulative: `single` take one
 * vertex elsewhere, `brief` at most a brief run, and `moved` any run. The rest turn a run round
 * where it is. */
typedef struct {
  uint32_t hot, single, brief, moved;
} move_mix;

/* The first mix is for estimated moves. An estimate takes time by the length of the run, so its
 * runs are shorter. */
INLINED const move_mix *mix_of(const chain *c) {
  static const move_mix mixes[2] = {{6, 7, 12, 15}, {10, 5, 9, 13}};
  return &mixes[c->full_rating];
}

/* Takes `count` bits off a random word. */
INLINED uint32_t draw(uint64_t *entropy, unsigned count) {
  uint32_t value = (uint32_t)(*entropy & ((UINT64_C(1) << count) - 1));
  *entropy >>= count;
  return value;
}

INLINED uint32_t draw_below(uint64_t *entropy, unsigned count, uint32_t bound) {
  return (uint32_t)((uint64_t)draw(entropy, count) * bound >> count);
}

INLINED uint32_t pick_rank(const chain *c, uint64_t *entropy) {
  uint32_t kind = draw(entropy, 4);
  if (kind >= mix_of(c)->hot) {
    return c->begin + draw_below(entropy, 24, c->end - c->begin);
  }
  uint32_t e = c->hot[draw(entropy, 8)];
  uint32_t u = c->rank[c->ends[kind % 2][e]];
  uint32_t v = c->rank[c->ends[1 - kind % 2][e]];
  uint32_t between = MIN(u, v) + draw_below(entropy, 16, MAX(u, v) - MIN(u, v));
  return kind < 2 ? u : between;
}

/* A rank for the vertex to go next to. In 3 cases of 16 it is any nearby rank, and otherwise the
 * end of a random walk of one, two or three edges. */
INLINED uint32_t pick_partner(const chain *c, uint32_t rank, uint64_t *entropy) {
  uint32_t kind = draw(entropy, 4);
  if (kind < 3) {
    return rank + draw_below(entropy, 16, 2 * c->span + 1) - c->span;
  }
  uint32_t v = c->at[rank];
  for (unsigned steps = 1U + (kind >= 9) + (kind >= 14); steps > 0; steps--) {
    uint32_t degree = c->first[v + 1] - c->first[v];
    v = degree > 0 ? c->links[c->first[v] + draw_below(entropy, 10, degree)].to : v;
  }
  return c->rank[v];
}

/* False if the move is void, or leaves the ranks that may move. A rank that wraps below 0 is caught
 * by the same tests. */
INLINED bool propose(const chain *c, rng *random, move *m) {
  uint64_t entropy = rng_next(random);
  uint32_t rank = pick_rank(c, &entropy);
  uint32_t kind = draw(&entropy, 4);
  bool after = draw(&entropy, 1);
  bool rightwards = draw(&entropy, 1);
  uint32_t most_extra = kind < mix_of(c)->brief ? 2 : c->span / 2 >> draw(&entropy, 2);
  uint32_t extra = kind < mix_of(c)->single ? 0 : 1 + draw_below(&entropy, 12, 1 + most_extra);
  entropy = rng_next(random);
  uint32_t partner = pick_partner(c, rank, &entropy);
  if (kind >= mix_of(c)->moved) {
    m->a = MIN(rank, partner) + after;
    m->b = MAX(rank, partner) + after - 1;
    m->gap = m->a - 1;
    m->turned = true;
    return m->a >= c->begin && m->a < m->b && m->b < c->end && m->b - m->a < 2 * c->span;
  }
  m->a = rightwards ? rank : rank - extra;
  m->b = m->a + extra;
  m->gap = partner + after - 1;
  m->turned = after != rightwards;
  return m->a >= c->begin && m->a <= m->b && m->b < c->end && m->gap + 1 >= c->begin &&
         m->gap < c->end && (m->gap + 1 < m->a || m->gap > m->b);
}

INLINED int32_t place_in_run(const chain *c, const move *m, uint32_t rank) {
  return m->start + (m->turned ? c->place[m->b] - c->place[rank] : c->place[rank] - c->place[m->a]);
}

#endif
