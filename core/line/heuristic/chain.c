#include "core/line/heuristic/chain.h"

#include "core/base/vector.h"
#include "core/line/heuristic/room.h"

#include <stdlib.h>
#include <string.h>

#define MOST_FULLY_RATED_EDGES 900
/* Leaves room for the chain to grow several times over. */
#define LONGEST_CHAIN (1 << 27)
/* Keeps a fading penalty clear of subnormal floats, which are slow. */
#define LEAST_PENALTY 1e-9F
/* And the 128th power of a penalised stretch finite. */
#define MOST_PENALTY 0.5F

/* At each refresh a penalty fades to `kept`, and gains `step` if its edge is stretched by more than
 * `share` of the best. */
typedef struct {
  float share, step, kept;
} penalty_plan;

/* On a long chain the worst edge is one of many that are nearly as bad, and refreshes are rare. */
static const penalty_plan short_penalties = {0.999F, 0.001F, 0.998F};
static const penalty_plan long_penalties = {0.96F, 0.0006F, 0.9995F};

bool chain_init(chain *c, arena *memory, uint32_t size, size_t most_edges) {
  *c = (chain){.memory = memory, .size = size, .squarings = FIRST_SQUARINGS};
  size_t padded = most_edges + LANES;
  c->vertex = ARENA_NEW(memory, uint32_t, size);
  /* The second halves of `at` and `place` hold a run while it is moved. */
  c->at = ARENA_NEW(memory, uint32_t, 2 * (size_t)size);
  c->rank = ARENA_NEW(memory, uint32_t, size);
  c->best_at = ARENA_NEW(memory, uint32_t, size);
  c->place = ARENA_NEW(memory, int32_t, 2 * (size_t)size + 2 * LANES);
  c->gradient = ARENA_NEW(memory, float, size);
  c->first = ARENA_NEW(memory, uint32_t, (size_t)size + 1);
  c->links = ARENA_NEW(memory, chain_link, 2 * most_edges);
  c->weight = ARENA_NEW(memory, float, padded);
  c->cost_scale = ARENA_NEW(memory, float, padded);
  c->penalty = ARENA_NEW(memory, float, padded);
  c->costs = ARENA_NEW(memory, float, padded);
  for (int side = 0; side < 2; side++) {
    c->ends[side] = ARENA_NEW(memory, uint32_t, padded);
    c->edge_place[side] = ARENA_NEW(memory, int32_t, padded);
  }
  return !memory->failed;
}

void chain_add_edge(chain *c, uint32_t u, uint32_t v, int64_t length) {
  c->ends[0][c->edge_count] = u;
  c->ends[1][c->edge_count] = v;
  c->weight[c->edge_count++] = (float)length;
  c->first[u]++;
  c->first[v]++;
}

void chain_ready(chain *c, const int64_t *steps) {
  int64_t length = 0;
  for (uint32_t i = 0; i + 1 < c->size; i++) {
    length += steps[i];
  }
  while (length >> c->shift > LONGEST_CHAIN) {
    c->shift++;
  }
  for (uint32_t i = 0; i < c->size; i++) {
    c->at[i] = c->rank[i] = i;
    c->place[i] = i > 0 ? c->place[i - 1] + (int32_t)MAX(steps[i - 1] >> c->shift, 1) : 0;
    c->first[i + 1] += c->first[i];
  }
  for (uint32_t e = 0; e < c->edge_count; e++) {
    c->weight[e] = 1 / (float)MAX((int64_t)c->weight[e] >> c->shift, 1);
    for (int side = 0; side < 2; side++) {
      c->links[--c->first[c->ends[side][e]]] = (chain_link){.to = c->ends[1 - side][e], .edge = e};
    }
  }
  c->full_rating = c->edge_count <= MOST_FULLY_RATED_EDGES;
  c->reference = c->best = 1e30F;
  room_init(c);
  chain_refresh(c);
}

void chain_note_best(chain *c) {
  if (c->worst < c->best) {
    c->best = c->worst;
    memcpy(c->best_at, c->at, c->size * sizeof *c->at);
  }
}

static int32_t edge_extent(const chain *c, uint32_t e) {
  int32_t apart = abs(c->edge_place[0][e] - c->edge_place[1][e]);
  return MIN(apart, chain_around(c) - apart);
}

/* Draws edges in proportion to their cost, at even steps through the sum. */
static void choose_hot_edges(chain *c, const float *costs) {
  float step = c->cost / HOT_EDGES;
  float due = step / 2;
  float sum = 0;
  uint32_t chosen = 0;
  uint64_t spans = 0;
  for (uint32_t e = 0; e < c->edge_count; e++) {
    sum += costs[e];
    for (; chosen < HOT_EDGES && (due <= sum || e + 1 == c->edge_count); due += step) {
      uint32_t apart = (uint32_t)abs((int32_t)(c->rank[c->ends[0][e]] - c->rank[c->ends[1][e]]));
      spans += c->closed ? MIN(apart, c->size - apart) : apart;
      c->hot[chosen++] = e;
    }
  }
  c->span = (uint32_t)(spans / HOT_EDGES) + 1;
}

void chain_refresh(chain *c) {
  c->worst = 0;
  for (uint32_t e = 0; e < c->edge_count; e++) {
    c->edge_place[0][e] = c->place[c->rank[c->ends[0][e]]];
    c->edge_place[1][e] = c->place[c->rank[c->ends[1][e]]];
    c->worst = MAX(c->worst, (float)edge_extent(c, e) * c->weight[e]);
  }
  c->reference = MIN(c->reference, c->worst);
  chain_note_best(c);
  memset(c->gradient, 0, c->size * sizeof *c->gradient);
  float *costs = c->costs;
  float scale = 1 / c->reference;
  const penalty_plan *plan = c->full_rating ? &short_penalties : &long_penalties;
  c->cost = 0;
  for (uint32_t e = 0; e < c->edge_count; e++) {
    int32_t extent = edge_extent(c, e);
    bool too_long = (float)extent * c->weight[e] >= c->best * plan->share;
    float penalty = c->penalty[e] * plan->kept + (too_long ? plan->step : 0);
    c->penalty[e] = MAX(MIN(penalty, MOST_PENALTY), LEAST_PENALTY);
    c->cost_scale[e] = scale * (1 + c->penalty[e]);
    costs[e] = chain_power(c, (float)extent * c->weight[e] * c->cost_scale[e]);
    c->cost += costs[e];
    /* The derivative of the cost by the extent. It applies to each gap that the edge passes over,
     * so it is entered at the two ends here, and summed along the ranks below. */
    float slope = costs[e] * (float)(1U << c->squarings) / (float)extent;
    slope = (float)extent * c->weight[e] * scale > least_stretch(c->squarings) ? slope : 0;
    uint32_t u = c->rank[c->ends[0][e]];
    uint32_t v = c->rank[c->ends[1][e]];
    bool round_the_back = extent != abs(c->edge_place[0][e] - c->edge_place[1][e]);
    c->gradient[0] += round_the_back ? slope : 0;
    c->gradient[MIN(u, v)] += round_the_back ? -slope : slope;
    c->gradient[MAX(u, v)] -= round_the_back ? -slope : slope;
  }
  float sum = 0;
  for (uint32_t gap = 0; gap < c->size; gap++) {
    sum += c->gradient[gap];
    c->gradient[gap] = MAX(sum, 0);
  }
  choose_hot_edges(c, costs);
  for (uint32_t i = 0; i < 2 * c->edge_count && !c->full_rating; i++) {
    chain_link *l = &c->links[i];
    l->weight = c->weight[l->edge] * (1 + c->penalty[l->edge]);
  }
  if (c->room != NULL) {
    room_refresh(c);
  }
  c->stale = 0;
  c->oracle->meter->ticks +=
      (c->full_rating ? 3 : 4) * (uint64_t)c->edge_count + c->size / 2 + HOT_EDGES / 2;
}
