/* Side classes. An edge uv that passes over a vertex b spans at least D(u,b) + D(b,v), its detour.
 * If that is above the edge's cap, then "u is left of b" and "v is left of b" are one fact. No
 * layout obeys a chain of such steps from a fact to its reverse, so some edge on that chain does
 * pass over its b, and the least of their stretches is a bound.
 *
 * A cycle is cut open at one vertex, and only edges that cannot pass over that one take part. */
#include "core/line/engine.h"

#include <string.h>

/* One test takes a step for each vertex and arc, and cannot be split. */
#define MOST_STEPS 70000000
#define MOST_VERTICES 4000
#define MOST_TESTS 14
#define MOST_CUTS 24
#define BISECTION_UNIT 1024

/* A fact "u is left of v" is u * 65536 + v. It shares a cell with its reverse. The cell holds the
 * fact that implied it, or itself if a search started there, with REVERSED set if u > v. */
typedef uint32_t fact;
#define REVERSED (UINT32_C(1) << 31)

typedef struct {
  fact *cause; /* by unordered pair; 0 if not reached */
  fact *queue;
  int64_t *caps; /* by arc */
  uint32_t *vertices;
  bool *named;
  lowdist_ratio passed; /* a distortion at which there is no chain; none at first */
  unsigned tests, cuts;
  uint32_t cut, best_cut; /* NO_VERTEX if the line's bounds hold anyway */
} sides;

static fact fact_of(uint32_t left, uint32_t right) { return left << 16 | right; }
static uint32_t left_of(fact f) { return (f & ~REVERSED) >> 16; }
static uint32_t right_of(fact f) { return f & 0xffff; }

static fact *cell_of(const sides *s, fact f) {
  uint32_t high = MAX(left_of(f), right_of(f));
  return &s->cause[(size_t)high * (high - 1) / 2 + MIN(left_of(f), right_of(f))];
}

static unsigned share(const engine *e, const bounds *now) {
  (void)now;
  const graph *g = e->subproblem->graph;
  bool small = g->n <= MOST_VERTICES && (uint64_t)g->n * graph_arc_count(g) <= MOST_STEPS;
  return small && subproblem_has_table(e->subproblem) ? 16 : 0;
}

/* Follows all that `start` implies. On a contradiction, stores the two facts that it joins. */
static bool follow(sides *s, distance_oracle *oracle, fact start, fact ends[2]) {
  const graph *g = oracle->graph;
  size_t count = 1;
  s->queue[0] = start;
  *cell_of(s, start) = start;
  for (size_t next = 0; next < count && meter_spend(oracle->meter, 4); next++) {
    fact known = s->queue[next];
    for (int moves_left = 0; moves_left < 2; moves_left++) {
      uint32_t u = moves_left ? left_of(known) : right_of(known);
      uint32_t b = moves_left ? right_of(known) : left_of(known);
      const uint32_t *from_b = distance_row(oracle, b);
      oracle->meter->ticks += graph_degree(g, u);
      FOR_ARCS(a, g, u) {
        if ((int64_t)from_b[u] + from_b[a->to] <= s->caps[a - g->arcs]) {
          continue;
        }
        fact implied = moves_left ? fact_of(a->to, b) : fact_of(b, a->to);
        fact *cell = cell_of(s, implied);
        fact direction = left_of(implied) > right_of(implied) ? REVERSED : 0;
        if (*cell == 0) {
          *cell = known | direction;
          s->queue[count++] = implied;
        } else if ((*cell & REVERSED) != direction) {
          ends[0] = known;
          ends[1] = implied;
          return true;
        }
      }
    }
  }
  return false;
}

static void free_edges_near_cut(sides *s, distance_oracle *oracle) {
  const graph *g = oracle->graph;
  const uint32_t *from_cut = distance_row(oracle, s->cut);
  for (uint32_t u = 0; u < g->n; u++) {
    FOR_ARCS(a, g, u) {
      int64_t *cap = &s->caps[a - g->arcs];
      *cap = (int64_t)from_cut[u] + from_cut[a->to] <= *cap ? LARGEST_CAP : *cap;
    }
  }
}

/* Each search starts from a pair that no earlier one has reached. Steps work in both directions and
 * on reversed facts too, so it cannot run into the pairs of an earlier search: a contradiction is
 * always within one. */
static bool find_chain(sides *s, distance_oracle *oracle, threshold t, fact ends[2]) {
  const graph *g = oracle->graph;
  for (uint32_t i = 0; i < graph_arc_count(g); i++) {
    /* A cap below the length would let an edge "pass over" its own end. */
    s->caps[i] = MAX(threshold_cap(t, g->arcs[i].length), g->arcs[i].length);
  }
  if (s->cut != NO_VERTEX) {
    free_edges_near_cut(s, oracle);
  }
  memset(s->cause, 0, (size_t)g->n * (g->n - 1) / 2 * sizeof *s->cause);
  for (uint32_t v = 1; v < g->n && !budget_stopped(oracle->meter->budget); v++) {
    for (uint32_t u = 0; u < v; u++) {
      if (*cell_of(s, fact_of(u, v)) == 0 && follow(s, oracle, fact_of(u, v), ends)) {
        return true;
      }
    }
  }
  return false;
}

/* The stretch that the edge of one step would have if it passed over the third vertex, or over the
 * cut. */
static lowdist_ratio detour(const sides *s, distance_oracle *oracle, fact from, fact to) {
  bool same_left = left_of(from) == left_of(to);
  uint32_t u = same_left ? right_of(from) : left_of(from);
  uint32_t v = same_left ? right_of(to) : left_of(to);
  const uint32_t *from_b = distance_row(oracle, same_left ? left_of(from) : right_of(from));
  const uint32_t *from_cut = s->cut != NO_VERTEX ? distance_row(oracle, s->cut) : from_b;
  int64_t way = MIN((int64_t)from_b[u] + from_b[v], (int64_t)from_cut[u] + from_cut[v]);
  return (lowdist_ratio){way, distance_between(oracle, u, v)};
}

static void add_causes(const sides *s, fact f, bool reversed, evidence *chain) {
  for (fact before = 0; f != before; before = f, f = *cell_of(s, f) & ~REVERSED) {
    evidence_add(chain, reversed ? (evidence_item){right_of(f), left_of(f), RESTING_MARK}
                                 : (evidence_item){left_of(f), right_of(f), RESTING_MARK});
  }
}

static void explain(const sides *s, subproblem *sub, const fact ends[2], lowdist_ratio bound) {
  evidence chain = subproblem_evidence(sub, EVIDENCE_SIDES);
  chain.origin = s->cut != NO_VERTEX ? s->cut : 0;
  add_causes(s, ends[0], false, &chain);
  for (size_t i = 0; i < chain.count / 2; i++) {
    SWAP(evidence_item, chain.items[i], chain.items[chain.count - 1 - i]);
  }
  add_causes(s, fact_of(right_of(ends[1]), left_of(ends[1])), true, &chain);
  subproblem_explain(sub, &chain, subproblem_is_unit(sub) ? ratio_ceiling(bound) : bound);
}

/* The causes of ends[0] lead back to the start, and so do those of the reverse of ends[1]. With the
 * step between the two ends, that is a chain from the start to its reverse. Raises the bound to the
 * least detour on it, and returns that. */
static lowdist_ratio report(sides *s, engine *e, distance_oracle *oracle, const fact ends[2]) {
  lowdist_ratio bound = detour(s, oracle, ends[0], ends[1]);
  memset(s->named, 0, oracle->graph->n * sizeof *s->named);
  for (int side = 0; side < 2; side++) {
    fact f = side == 0 ? ends[0] : fact_of(right_of(ends[1]), left_of(ends[1]));
    for (fact cause = 0;; f = cause) {
      s->named[left_of(f)] = s->named[right_of(f)] = true;
      cause = *cell_of(s, f) & ~REVERSED;
      if (cause == f) {
        break;
      }
      bound = ratio_min(bound, detour(s, oracle, cause, f));
    }
  }
  uint32_t count = 0;
  for (uint32_t v = 0; v < oracle->graph->n; v++) {
    s->vertices[count] = v;
    count += s->named[v] || v == s->cut;
  }
  subproblem *sub = e->subproblem;
  if (s->cut == NO_VERTEX) {
    e->gained =
        subproblem_raise_line(sub, bound, LOWDIST_REASON_CYCLE, s->vertices, count, UNREACHABLE);
  } else {
    e->gained = subproblem_raise(sub, bound, LOWDIST_REASON_CYCLE, s->vertices, count);
    s->best_cut = e->gained ? s->cut : s->best_cut;
    note_firing(sub->tuning, FIRED_WINDING, e->gained);
  }
  if (sub->dossier != NULL) {
    explain(s, sub, ends, bound);
  }
  return bound;
}

/* First just above the lower bound, which often ends the matter; then by bisection. */
static threshold next_test(const sides *s, const subproblem *sub, lowdist_ratio lower,
                           lowdist_ratio top) {
  double low = lowdist_ratio_value(lower);
  double middle = MIN((low + lowdist_ratio_value(top)) / 2, 2 * low);
  lowdist_ratio ratio = {(int64_t)(MIN(middle, 1e15) * BISECTION_UNIT), BISECTION_UNIT};
  bool bisects = s->tests > 0 && ratio_less(lower, ratio) && ratio_less(ratio, top);
  return subproblem_at_most(sub, bisects ? ratio : lower);
}

/* The far ends first, and then by turns any vertex and a neighbour of the best so far. */
static uint32_t next_cut(const sides *s, engine *e) {
  const graph *g = e->subproblem->graph;
  if (s->cuts < 2) {
    return s->cuts * (g->n - 1);
  }
  if (s->cuts % 2 == 0) {
    return rng_below(&e->random, g->n);
  }
  return g->arcs[g->first[s->best_cut] + rng_below(&e->random, graph_degree(g, s->best_cut))].to;
}

static turn_result end_cut(sides *s) {
  s->tests = 0;
  s->passed = RATIO_NONE;
  return s->cut != NO_VERTEX && ++s->cuts < MOST_CUTS ? TURN_WORKED : TURN_FINISHED;
}

static turn_result turn(engine *e, distance_oracle *oracle, uint64_t ticks) {
  (void)ticks;
  sides *s = e->state;
  const graph *g = oracle->graph;
  if (s->cause == NULL) {
    s->cause = ARENA_NEW(&e->memory, fact, (size_t)g->n * g->n / 2);
    s->queue = ARENA_NEW(&e->memory, fact, (size_t)g->n * g->n / 2);
    s->caps = ARENA_NEW(&e->memory, int64_t, graph_arc_count(g));
    s->vertices = ARENA_NEW(&e->memory, uint32_t, g->n + 2);
    s->named = ARENA_NEW(&e->memory, bool, g->n);
  }
  if (e->memory.failed) {
    return TURN_FINISHED;
  }
  if (s->tests == 0) {
    s->cut = subproblem_unrolls(e->subproblem) ? NO_VERTEX : next_cut(s, e);
  }
  bounds now = subproblem_bounds(e->subproblem);
  lowdist_ratio top = ratio_min(s->passed, now.upper);
  if (!ratio_less(now.lower, top)) {
    return end_cut(s);
  }
  threshold t = next_test(s, e->subproblem, now.lower, top);
  fact ends[2];
  if (find_chain(s, oracle, t, ends)) {
    lowdist_ratio bound = report(s, e, oracle, ends);
    assert(!threshold_admits(t, bound));
  } else {
    /* A strict threshold is "below an integer" here, for a graph without lengths. */
    s->passed = t.strict ? (lowdist_ratio){t.ratio.num - 1, 1} : t.ratio;
  }
  return ++s->tests < MOST_TESTS ? TURN_WORKED : end_cut(s);
}

const engine_kind sides_engine = {
    .id = ENGINE_SIDES,
    .state_size = sizeof(sides),
    .share = share,
    .turn = turn,
};
