#include "core/measure/host.h"

#include "core/base/basics.h"
#include "core/base/union_find.h"
#include "core/measure/record.h"
#include "core/measure/route.h"
#include "core/measure/wave.h"

/* Up to this many distances from one vertex are cheaper to find from both ends. */
#define FEW_TARGETS 8

/* A node of a tree host. The jumps are skew-binary, so any ancestor is a few of them away. */
typedef struct {
  int64_t depth;
  uint32_t level, parent, jump;
} rung;

typedef struct {
  const lowdist_graph *input, *host;
  const int64_t *places;
  arena memory;
  meter *meter;
  wave in_graph, in_host;
  router *graph_router;
  uint32_t *component_of;
  int64_t *span;      /* for each component, at least its diameter; 0 until needed */
  uint32_t *resident; /* for each node one of its vertices plus 1, or 0 */
  bool *bare;         /* nodes on no path between two vertices */
  crest *targets;
} survey;

static uint32_t node_of(const survey *s, uint32_t v) { return (uint32_t)s->places[v]; }

static void hang_tree(survey *s, rung *rungs) {
  wave *w = &s->in_host;
  wave_start(w, 0);
  for (crest at; wave_settle(w, &at); wave_spread(w, at, NULL)) {
    const rung *here = &rungs[at.vertex];
    const rung *jump = &rungs[here->jump];
    bool even = here->level - jump->level == jump->level - rungs[jump->jump].level;
    FOR_ENDS(end, w, at.vertex) {
      uint32_t child = wave_across(w, end);
      if (at.vertex == 0 || child != here->parent) {
        rungs[child] = (rung){at.distance + wave_edge(w, end)->length, here->level + 1, at.vertex,
                              even ? jump->jump : at.vertex};
      }
    }
  }
}

static int64_t apart_in_tree(const rung *rungs, uint32_t a, uint32_t b) {
  int64_t both = rungs[a].depth + rungs[b].depth;
  if (rungs[a].level < rungs[b].level) {
    SWAP(uint32_t, a, b);
  }
  while (rungs[a].level > rungs[b].level) {
    a = rungs[rungs[a].jump].level >= rungs[b].level ? rungs[a].jump : rungs[a].parent;
  }
  while (a != b) {
    bool below = rungs[a].jump != rungs[b].jump;
    a = below ? rungs[a].jump : rungs[a].parent;
    b = below ? rungs[b].jump : rungs[b].parent;
  }
  return both - 2 * rungs[a].depth;
}

/* A pair is stretched no more than some edge of its shortest path, so edges settle expansion. */
static bool most_stretched(survey *s, record *worst) {
  rung *rungs = NULL;
  router *host_router = NULL;
  if (s->host->edge_count + 1 == s->host->vertex_count) {
    rungs = ARENA_NEW(&s->memory, rung, s->host->vertex_count);
  } else {
    host_router = router_new(&s->memory, s->host, s->meter);
  }
  if (rungs != NULL) {
    hang_tree(s, rungs);
  }
  bool going = !s->memory.failed && !s->in_host.broken;
  for (size_t i = 0; going && i < s->input->edge_count; i++) {
    const lowdist_edge *e = &s->input->edges[i];
    uint32_t a = node_of(s, e->u);
    uint32_t b = node_of(s, e->v);
    int64_t apart = 0;
    if (a != b) {
      apart = rungs != NULL ? apart_in_tree(rungs, a, b)
                            : router_distance(host_router, a, b, record_allows(worst, e->length));
    }
    going = apart >= 0 && meter_spend(s->meter, 16);
    if (going && e->u != e->v) {
      record_consider(worst, apart, e->length, e->u, e->v);
    }
  }
  return going;
}

/* Seats one vertex on each used node. Any other there must be at distance 0 from it. */
static bool find_residents(survey *s, record *worst) {
  uint32_t *point = ARENA_NEW(&s->memory, uint32_t, s->input->vertex_count);
  if (point == NULL) {
    return false;
  }
  sets_reset(point, s->input->vertex_count);
  for (size_t i = 0; i < s->input->edge_count; i++) {
    if (s->input->edges[i].length == 0) {
      sets_join(point, s->input->edges[i].u, s->input->edges[i].v);
    }
  }
  for (uint32_t v = 0; v < s->input->vertex_count; v++) {
    uint32_t *resident = &s->resident[node_of(s, v)];
    if (*resident == 0) {
      *resident = v + 1;
    } else if (sets_find(point, v) != sets_find(point, *resident - 1)) {
      record_consider(worst, 1, 0, *resident - 1, v);
    }
  }
  arena_release(&s->memory, point);
  return true;
}

/* Strips unused leaves, over and over. */
static bool find_bare_nodes(survey *s) {
  uint32_t *degree = ARENA_NEW(&s->memory, uint32_t, s->host->vertex_count);
  if (degree == NULL) {
    return false;
  }
  for (size_t i = 0; i < s->host->edge_count; i++) {
    degree[s->host->edges[i].u]++;
    degree[s->host->edges[i].v]++;
  }
  for (uint32_t first = 0; first < s->host->vertex_count; first++) {
    for (uint32_t t = first; degree[t] == 1 && s->resident[t] == 0 && !s->bare[t];) {
      s->bare[t] = true;
      uint32_t inward = t;
      FOR_ENDS(end, &s->in_host, t) {
        inward = s->bare[wave_across(&s->in_host, end)] ? inward : wave_across(&s->in_host, end);
      }
      t = inward;
      degree[t]--;
    }
  }
  arena_release(&s->memory, degree);
  return true;
}

static int64_t span_around(survey *s, uint32_t v) {
  int64_t *span = &s->span[s->component_of[v]];
  if (*span == 0) {
    wave_start(&s->in_graph, v);
    for (crest at; wave_settle(&s->in_graph, &at); wave_spread(&s->in_graph, at, NULL)) {
      *span = 2 * at.distance;
    }
  }
  return *span;
}

/* Lists the later vertices of u's component that the host reaches without passing another one. By
 * the triangle inequality no pair is contracted more than the worst of such pairs. */
static uint32_t list_targets(survey *s, uint32_t u, const record *worst) {
  int64_t span = span_around(s, u);
  uint32_t count = 0;
  wave_start(&s->in_host, node_of(s, u));
  for (crest at; span > 0 && wave_settle(&s->in_host, &at) &&
                 !(worst->found &&
                   (lowdist_wide)at.distance * worst->over >= (lowdist_wide)span * worst->under);) {
    uint32_t v = s->resident[at.vertex] - 1;
    if (v == NO_VERTEX || v == u || s->component_of[v] != s->component_of[u]) {
      wave_spread(&s->in_host, at, s->bare);
    } else if (v > u) {
      s->targets[count++] = (crest){at.distance, v};
    }
  }
  return count;
}

static bool contraction_around(survey *s, uint32_t u, record *worst) {
  uint32_t count = list_targets(s, u, worst);
  wave_start(&s->in_graph, u);
  for (const crest *t = s->targets; t < s->targets + count; t++) {
    int64_t enough = record_allows(worst, t->distance);
    int64_t distance = count <= FEW_TARGETS ? router_distance(s->graph_router, u, t->vertex, enough)
                                            : wave_reach(&s->in_graph, t->vertex, enough);
    if (distance < 0 || s->in_graph.broken) {
      return false;
    }
    record_consider(worst, distance, t->distance, u, t->vertex);
  }
  return !s->in_host.broken && !s->in_graph.broken;
}

static bool most_contracted(survey *s, record *worst) {
  uint32_t n = s->input->vertex_count;
  s->graph_router = router_new(&s->memory, s->input, s->meter);
  s->component_of = ARENA_NEW(&s->memory, uint32_t, n);
  s->span = ARENA_NEW(&s->memory, int64_t, n);
  s->targets = ARENA_NEW(&s->memory, crest, n);
  s->resident = ARENA_NEW(&s->memory, uint32_t, s->host->vertex_count);
  s->bare = ARENA_NEW(&s->memory, bool, s->host->vertex_count);
  if (!wave_init(&s->in_graph, &s->memory, s->input, s->meter) || !find_residents(s, worst) ||
      !find_bare_nodes(s)) {
    return false;
  }
  sets_reset(s->component_of, n);
  for (size_t i = 0; i < s->input->edge_count; i++) {
    sets_join(s->component_of, s->input->edges[i].u, s->input->edges[i].v);
  }
  sets_number(s->component_of, n);
  for (uint32_t u = 0; u < n && !(worst->found && worst->under == 0); u++) {
    if (s->resident[node_of(s, u)] == u + 1 && !contraction_around(s, u, worst)) {
      return false;
    }
  }
  return true;
}

static lowdist_status check_host(const lowdist_graph *host, uint32_t vertex_count,
                                 const int64_t *places) {
  uint32_t components = 0;
  lowdist_status status = lowdist_count_components(host, &components);
  if (status != LOWDIST_OK) {
    return status;
  }
  for (uint32_t v = 0; v < vertex_count; v++) {
    if (places[v] < 0 || places[v] >= host->vertex_count) {
      return LOWDIST_INVALID;
    }
  }
  return components > 1 ? LOWDIST_HOST_DISCONNECTED : LOWDIST_OK;
}

lowdist_status measure_host(const lowdist_problem *problem, const lowdist_embedding *embedding,
                            meter *meter, lowdist_measurement *measurement) {
  const lowdist_graph *host = problem->host.vertex_count > 0 ? &problem->host : &embedding->host;
  lowdist_status status = check_host(host, problem->graph.vertex_count, embedding->places);
  if (status != LOWDIST_OK) {
    return status;
  }
  survey s = {&problem->graph, host, embedding->places, arena_on(NULL), .meter = meter};
  record stretched = {0};
  record contracted = {0};
  if (wave_init(&s.in_host, &s.memory, s.host, meter) && most_stretched(&s, &stretched) &&
      most_contracted(&s, &contracted)) {
    status = records_conclude(stretched, contracted, embedding->scale, measurement);
  } else {
    status = s.memory.failed ? LOWDIST_NO_MEMORY : LOWDIST_STOPPED;
  }
  arena_free(&s.memory);
  return status;
}
