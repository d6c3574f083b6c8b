#include "core/line/heuristic/draft.h"

/* An edge gets a window if its stretch is above this share of the worst. */
#define HOT 0.95
#define LEAST_EXTRA 12

bool draft_init(draft *d, arena *memory, subproblem *sub) {
  uint32_t n = sub->graph->n;
  *d = (draft){.subproblem = sub,
               .steps = ARENA_NEW(memory, int64_t, n),
               .rank = ARENA_NEW(memory, uint32_t, n),
               .next_rank = n};
  return layout_init(&d->base, memory, n) && watched_init(&d->edges, memory, sub->graph) &&
         !memory->failed;
}

void draft_load(draft *d, rng *random, meter *meter) {
  uint32_t n = d->subproblem->graph->n;
  layout *l = &d->base;
  subproblem_copy_best(d->subproblem, l);
  uint32_t turn = d->subproblem->closed ? rng_below(random, n) : 0;
  for (uint32_t i = 0; i < n; i++) {
    uint32_t rank = i >= turn ? i - turn : i + n - turn;
    d->rank[l->order[i]] = rank;
    d->steps[rank] = (i + 1 < n ? l->place[l->order[i + 1]] : l->around) - l->place[l->order[i]];
  }
  for (uint32_t v = 0; v < n; v++) {
    l->order[d->rank[v]] = v;
  }
  d->next_rank = 0;
  d->changed = false;
  meter_spend(meter, 2 * (uint64_t)n);
}

bool draft_offer(draft *d, meter *meter) {
  const graph *g = d->subproblem->graph;
  layout *l = &d->base;
  int64_t position = 0;
  for (uint32_t i = 0; i < g->n; i++) {
    l->place[l->order[i]] = position;
    position += d->steps[i];
  }
  l->around = d->subproblem->closed ? position : 0;
  layout_rate(l, g, 0, g->n);
  meter_spend(meter, pass_ticks(g));
  return position < UNREACHABLE / 4 && subproblem_offer(d->subproblem, l);
}

/* The chain's two fixed ends are dummies. Only for a whole cycle are they real: both are its first
 * vertex. */
bool draft_to_chain(draft *d, chain *c, arena *memory, distance_oracle *oracle, window w) {
  bool closed = w.whole && d->subproblem->closed;
  const graph *g = oracle->graph;
  uint32_t count = w.to - w.from;
  size_t most_edges = 0;
  for (uint32_t i = w.from; i < w.to; i++) {
    FOR_ARCS(arc, g, d->base.order[i]) {
      most_edges += arc->to < d->base.order[i] && is_watched(&d->edges, arc);
    }
  }
  uint32_t lead = closed ? 0 : 1;
  int64_t *steps = ARENA_NEW(memory, int64_t, (size_t)count + 1);
  if (!chain_init(c, memory, count + 1 + lead, most_edges)) {
    return false;
  }
  d->origin = w.from - lead;
  c->oracle = oracle;
  c->closed = closed;
  c->begin = MAX(w.begin - d->origin, 1);
  c->end = w.end - d->origin;
  c->vertex[0] = NO_VERTEX;
  c->vertex[c->size - 1] = closed ? d->base.order[0] : NO_VERTEX;
  for (uint32_t i = w.from; i < w.to; i++) {
    uint32_t v = c->vertex[i - d->origin] = d->base.order[i];
    steps[i - d->origin] = closed || i + 1 < w.to ? d->steps[i] : 0;
    FOR_ARCS(arc, g, v) {
      uint32_t j = d->rank[arc->to];
      bool in_window = j - w.from < count;
      bool can_change = MAX(i, j) >= w.begin && MIN(i, j) < w.end;
      if (arc->to < v && is_watched(&d->edges, arc) && in_window && can_change) {
        chain_add_edge(c, i - d->origin, j - d->origin, arc->length);
      }
    }
    oracle->meter->ticks += 8 + graph_degree(g, v);
  }
  chain_ready(c, steps);
  return true;
}

void draft_from_chain(draft *d, const chain *c, const uint32_t *at) {
  distance_oracle *oracle = c->oracle;
  uint32_t n = oracle->graph->n;
  for (uint32_t i = c->begin; i < c->end; i++) {
    d->base.order[d->origin + i] = c->vertex[at[i]];
    d->rank[c->vertex[at[i]]] = d->origin + i;
  }
  for (uint32_t i = c->begin - 1; i < c->end; i++) {
    uint32_t rank = d->origin + i;
    if (rank < n && (rank + 1 < n || d->subproblem->closed)) {
      d->steps[rank] = distance_between(oracle, d->base.order[rank], d->base.order[(rank + 1) % n]);
    }
  }
  oracle->meter->ticks += 4 * (uint64_t)c->size;
  d->changed = true;
}

/* The most ranks that an edge from ranks `begin` to `end` - 1 passes over. */
static uint32_t longest_span(const draft *d, const graph *g, uint32_t begin, uint32_t end) {
  uint32_t span = 1;
  for (uint32_t i = begin; i < end; i++) {
    FOR_ARCS(arc, g, d->base.order[i]) {
      uint32_t j = d->rank[arc->to];
      uint32_t apart = MAX(i, j) - MIN(i, j);
      if (!d->subproblem->closed || apart < g->n / 2) {
        span = MAX(span, apart);
      }
    }
  }
  return span;
}

/* The ranks of the next edge that is nearly as stretched as the worst. */
static bool next_hot_edge(draft *d, meter *meter, uint32_t ranks[2]) {
  const graph *g = d->subproblem->graph;
  double hot = HOT * lowdist_ratio_value(d->base.distortion);
  for (; d->next_rank < g->n; d->next_rank++) {
    uint32_t v = d->base.order[d->next_rank];
    meter->ticks += 1 + graph_degree(g, v);
    FOR_ARCS(arc, g, v) {
      ranks[0] = MIN(d->next_rank, d->rank[arc->to]);
      ranks[1] = d->next_rank;
      if (d->rank[arc->to] < d->next_rank &&
          (double)layout_apart(&d->base, v, arc->to) > hot * arc->length &&
          (!d->subproblem->closed || ranks[1] - ranks[0] < g->n / 2)) {
        return true;
      }
    }
  }
  return false;
}

bool draft_next_window(draft *d, rng *random, meter *meter, window *w) {
  uint32_t n = d->subproblem->graph->n;
  uint32_t ranks[2];
  if (!next_hot_edge(d, meter, ranks)) {
    return false;
  }
  uint32_t extra = (LEAST_EXTRA + ranks[1] - ranks[0]) << rng_below(random, 2);
  extra = MIN(extra, LARGEST_WINDOW / 3);
  ranks[0] = MAX(ranks[0], ranks[1] - MIN(ranks[1], LARGEST_WINDOW / 3));
  w->begin = MAX(ranks[0] - MIN(ranks[0], extra), d->subproblem->closed);
  w->end = MIN(ranks[1] + 1 + extra, n - d->subproblem->closed);
  uint32_t margin = 1 + longest_span(d, d->subproblem->graph, w->begin, w->end);
  w->from = w->begin - MIN(w->begin, margin);
  w->to = MIN(w->end + margin, n);
  w->whole = false;
  d->next_rank = MAX(w->end, d->next_rank + 1);
  return true;
}

uint32_t draft_worst_span(const draft *d) {
  uint32_t u = d->rank[d->base.worst[0]];
  uint32_t v = d->rank[d->base.worst[1]];
  uint32_t span = MAX(u, v) - MIN(u, v);
  return d->subproblem->closed ? MIN(span, d->subproblem->graph->n - span) : span;
}
