/* A section of a layout under simulated annealing. A move takes a run of vertices elsewhere or
 * turns it round. The cost is the sum of a high power of each edge's stretch, which follows the
 * largest but still tells good moves from bad. Nothing here is proof: floats are fine, and whatever
 * comes out is rated again exactly. */
#ifndef CORE_LINE_HEURISTIC_CHAIN_H
#define CORE_LINE_HEURISTIC_CHAIN_H

#include "core/base/distance_oracle.h"
#include "core/base/random.h"

#define HOT_EDGES 256
/* The cost starts as the eighth power. */
#define FIRST_SQUARINGS 3

typedef struct {
  uint32_t to;
  uint32_t edge;
  float weight; /* 1 over its length, raised by its penalty */
} chain_link;

/* Vertices are numbered by their first ranks. Ranks 0 and size - 1 are ends that never move. */
typedef struct {
  arena *memory;
  distance_oracle *oracle;
  uint32_t size, begin, end; /* ranks from `begin` to `end` - 1 may move */
  bool closed;               /* the last rank is the first again */
  unsigned shift;            /* lengths lose this many binary digits, to fit 32 bits */
  uint32_t *vertex;          /* the graph's; NO_VERTEX for the end of the line */
  uint32_t *at, *rank;       /* the vertex at each rank, and the inverse */
  int32_t *place;            /* by rank, strictly rising */

  uint32_t edge_count;
  uint32_t *ends[2];
  float *weight; /* 1 over its length; the length itself before chain_ready */
  float *costs;
  float *cost_scale; /* 1 over the stretch at which it costs 1 */
  float *penalty;    /* raises its cost while the edge stays too long, so that others make way */
  uint32_t *first;   /* by vertex: where its links start */
  chain_link *links;

  /* With few edges each move is rated against all of them, on these copies of their places. */
  bool full_rating;
  int32_t *edge_place[2];

  float *gradient;         /* by the gap after each rank: what the cost gains if that widens by 1 */
  float *room;             /* by the same gaps, as in room.h, or NULL */
  uint32_t hot[HOT_EDGES]; /* edges drawn in proportion to their cost; moves aim at them */
  uint32_t span;           /* the mean number of ranks that a hot edge passes over */
  float reference;         /* the stretch that costs 1 */
  unsigned squarings;      /* an edge costs its scaled stretch to the power 2^squarings */
  float cost, worst;       /* the sum of the costs, and the largest stretch */
  uint32_t stale;          /* moves since the last chain_refresh */

  float best; /* the lowest `worst` so far, which best_at had */
  uint32_t *best_at;
} chain;

/* Makes room. The caller fills `vertex`, `begin` and `end`, adds edges, and calls chain_ready. */
bool chain_init(chain *c, arena *memory, uint32_t size, size_t most_edges);
void chain_add_edge(chain *c, uint32_t u, uint32_t v, int64_t length);
/* `steps` holds the distance from each rank to the next. */
void chain_ready(chain *c, const int64_t *steps);

/* Tries moves until the meter says stop, or `count` are done. Returns how many are left. */
uint64_t chain_shake(chain *c, rng *random, float temperature, uint64_t count);

/* For shake.c: brings cost, gradient, hot edges and the best order up to date. */
void chain_refresh(chain *c);
void chain_note_best(chain *c);

/* A floor on the stretch keeps its powers clear of subnormal floats, which are slow: 0.1^32 and
 * 0.55^128 are both above 1e-34. */
static inline float least_stretch(unsigned squarings) { return squarings <= 5 ? 0.1F : 0.55F; }

static inline float chain_power(const chain *c, float stretch) {
  float power = MAX(stretch, least_stretch(c->squarings));
  for (unsigned i = 0; i < c->squarings; i++) {
    power *= power;
  }
  return power;
}

static inline int32_t chain_around(const chain *c) {
  return c->closed ? c->place[c->size - 1] : INT32_MAX;
}

#endif
