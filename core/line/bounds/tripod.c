/* Of any three vertices, the corners, one lies between the other two. Every path between those two
 * has an edge uv that passes over the middle corner b, and so spans at least D(u,b) + D(b,v), its
 * detour. Any corner may be the middle one, so the bound is the least detour over length on three
 * paths. Each path is chosen to keep that as high as it can. This takes linear time, on any
 * size. */
#include "core/line/engine.h"

#include <string.h>

#define MOST_TRIPLES 48
/* Paths are chosen by detours that are rounded to this many levels. The bound is then computed
 * exactly, so the rounding can only weaken it. */
#define LEVELS 4096

typedef struct {
  int64_t *from[3]; /* the distances from each corner */
  uint32_t *parent; /* on the path, plus 1; 0 if not reached */
  uint32_t *vertices;
  uint16_t *level;        /* the highest at which a vertex is queued, plus 1 */
  bool *named;            /* on one of the three paths */
  uint32_t heads[LEVELS]; /* by level: its newest visit, plus 1 */
  uint32_t corners[3], best_corners[3];
  lowdist_ratio best;
  unsigned triples;
} tripod;

static unsigned share(const engine *e, const bounds *now) {
  /* Side classes find every such bound, where they are affordable. */
  bool covered = uses_engine(e->subproblem->tuning, ENGINE_SIDES) && sides_engine.share(e, now) > 0;
  return subproblem_unrolls(e->subproblem) && !covered ? 6 : 0;
}

typedef struct {
  uint32_t vertex, from, next; /* `next` is the visit before it on its level, plus 1 */
} visit;

/* Finds the path whose narrowest edge is widest, where a width is the detour over the length and
 * `away` holds the distances from the third corner. This is Dijkstra's method on a bucket queue.
 * False without memory. */
static bool widest_path(tripod *t, arena *memory, const graph *g, const int64_t *away,
                        uint32_t start, uint32_t goal) {
  size_t room = g->n;
  visit *visits = ARENA_NEW(memory, visit, room);
  if (visits == NULL) {
    return false;
  }
  uint32_t count = 0;
  /* No edge at the start, and so no path, is wider than the top level. */
  double scale = (LEVELS - 1) * (double)g->shortest / (double)(2 * away[start] + g->longest);
  memset(t->parent, 0, g->n * sizeof *t->parent);
  memset(t->level, 0, g->n * sizeof *t->level);
  memset(t->heads, 0, sizeof t->heads);
  visit here = {start, start, 0};
  for (unsigned level = LEVELS - 1; t->parent[goal] == 0 && !memory->failed;) {
    if (t->parent[here.vertex] == 0) {
      t->parent[here.vertex] = here.from + 1;
      FOR_ARCS(a, g, here.vertex) {
        double width = (double)(away[here.vertex] + away[a->to]) * scale / a->length;
        unsigned reached = width < level ? (unsigned)width : level;
        if (reached >= t->level[a->to] && ARENA_RESERVE(memory, visits, room, (size_t)count + 1)) {
          t->level[a->to] = (uint16_t)(reached + 1);
          visits[count++] = (visit){a->to, here.vertex, t->heads[reached]};
          t->heads[reached] = count;
        }
      }
    }
    while (level > 0 && t->heads[level] == 0) {
      level--;
    }
    if (t->heads[level] != 0) {
      here = visits[t->heads[level] - 1];
      t->heads[level] = here.next;
    }
  }
  arena_release(memory, visits);
  return !memory->failed;
}

static lowdist_ratio least_detour(tripod *t, const graph *g, const int64_t *away, uint32_t goal) {
  lowdist_ratio least = RATIO_NONE;
  t->named[goal] = true;
  for (uint32_t v = goal; t->parent[v] != v + 1; v = t->parent[v] - 1) {
    FOR_ARCS(a, g, v) {
      lowdist_ratio detour = {away[v] + away[a->to], a->length};
      if (a->to + 1 == t->parent[v] && detour.num * least.den < least.num * detour.den) {
        least = detour;
      }
    }
    t->named[t->parent[v] - 1] = true;
  }
  return least;
}

/* The vertex that lies furthest off the way between two others, with a bonus for being near
 * neither. */
static uint32_t far_from_both(const graph *g, const int64_t *a, const int64_t *b) {
  uint32_t best = 0;
  lowdist_wide furthest = -1;
  for (uint32_t v = 0; v < g->n; v++) {
    lowdist_wide off_line = (lowdist_wide)(a[v] + b[v]) * 4 + MIN(a[v], b[v]);
    if (off_line > furthest) {
      best = v;
      furthest = off_line;
    }
  }
  return best;
}

/* Two corners are chosen, and the third is far from both. They are the graph's far ends at first.
 * After that they are in turn two random vertices, one random and one of the best triple, and two
 * of the best triple. */
static void choose_corners(tripod *t, engine *e, distance_oracle *oracle) {
  const graph *g = oracle->graph;
  unsigned kept = rng_below(&e->random, 3);
  for (unsigned i = 0; i < 2; i++) {
    bool random = t->triples % 3 == 1 || (t->triples % 3 == 2 && i == 1);
    if (t->triples == 0) {
      t->corners[i] = i * (g->n - 1);
    } else if (random) {
      t->corners[i] = rng_below(&e->random, g->n);
    } else {
      t->corners[i] = t->best_corners[(kept + i) % 3];
    }
    distances_from(oracle, t->corners[i], t->from[i]);
  }
  t->corners[2] = far_from_both(g, t->from[0], t->from[1]);
  distances_from(oracle, t->corners[2], t->from[2]);
}

static bool prepare(tripod *t, arena *memory, uint32_t n) {
  for (int i = 0; i < 3; i++) {
    t->from[i] = ARENA_NEW(memory, int64_t, n);
  }
  t->parent = ARENA_NEW(memory, uint32_t, n);
  t->vertices = ARENA_NEW(memory, uint32_t, (size_t)n + 2);
  t->level = ARENA_NEW(memory, uint16_t, n);
  t->named = ARENA_NEW(memory, bool, n);
  t->best = (lowdist_ratio){0, 1};
  return !memory->failed;
}

/* Each path moves one mark from its goal to its start, while the other rests on the third corner.
 */
static void add_moves(const tripod *t, int path, evidence *chain) {
  uint32_t resting = t->corners[path], v = t->corners[(path + 2) % 3];
  if (path == 0) {
    evidence_add(chain, (evidence_item){v, resting, RESTING_MARK});
  }
  while (chain->wanted && t->parent[v] != v + 1) {
    v = t->parent[v] - 1;
    evidence_add(chain, path == 1 ? (evidence_item){resting, v, RESTING_MARK}
                                  : (evidence_item){v, resting, RESTING_MARK});
  }
}

static turn_result turn(engine *e, distance_oracle *oracle, uint64_t ticks) {
  (void)ticks;
  tripod *t = e->state;
  const graph *g = oracle->graph;
  if (t->triples == 0 && !prepare(t, &e->memory, g->n)) {
    return TURN_FINISHED;
  }
  choose_corners(t, e, oracle);
  memset(t->named, 0, g->n * sizeof *t->named);
  lowdist_ratio bound = RATIO_NONE;
  evidence chain = subproblem_evidence(e->subproblem, EVIDENCE_SIDES);
  for (int i = 0; i < 3 && ratio_less(t->best, bound); i++) {
    uint32_t goal = t->corners[(i + 2) % 3];
    if (!meter_spend(oracle->meter, 2 * pass_ticks(g)) ||
        !widest_path(t, &e->memory, g, t->from[i], t->corners[(i + 1) % 3], goal)) {
      evidence_discard(&chain);
      return TURN_FINISHED;
    }
    add_moves(t, i, &chain);
    bound = ratio_min(bound, least_detour(t, g, t->from[i], goal));
  }
  if (ratio_less(t->best, bound)) {
    t->best = bound;
    memcpy(t->best_corners, t->corners, sizeof t->corners);
    uint32_t count = 0;
    for (uint32_t v = 0; v < g->n; v++) {
      t->vertices[count] = v;
      count += t->named[v];
    }
    e->gained = subproblem_raise_line(e->subproblem, bound, LOWDIST_REASON_CYCLE, t->vertices,
                                      count, UNREACHABLE);
    subproblem_explain(e->subproblem, &chain,
                       subproblem_carried(e->subproblem, bound, UNREACHABLE));
  }
  evidence_discard(&chain);
  return ++t->triples < MOST_TRIPLES ? TURN_WORKED : TURN_FINISHED;
}

const engine_kind tripod_engine = {
    .id = ENGINE_TRIPOD,
    .state_size = sizeof(tripod),
    .share = share,
    .turn = turn,
};
