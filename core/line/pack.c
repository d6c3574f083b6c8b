/* lowdist_pack: lays out the caller's own order. */
#include "core/base/distance_oracle.h"
#include "core/line/line.h"

/* The part of the layout that one component takes. Components stand one after the other. */
typedef struct {
  uint32_t first, last;   /* points */
  int64_t length, offset; /* the offset is the place of `first` in the whole layout */
  bool begun, offset_known;
} segment;

typedef struct {
  graph points;
  uint32_t *point_of, *component_of;
  uint32_t component_count;
  int64_t *place; /* by point, within its component */
  bool *vertex_seen, *point_seen;
  segment *segments;
  distance_oracle oracle;
} packing;

static bool prepare(packing *p, arena *memory, const lowdist_graph *input, meter *meter) {
  p->point_of = ARENA_NEW(memory, uint32_t, input->vertex_count);
  p->vertex_seen = ARENA_NEW(memory, bool, input->vertex_count);
  if (memory->failed || !graph_of_points(&p->points, memory, input, p->point_of)) {
    return false;
  }
  p->component_of = ARENA_NEW(memory, uint32_t, p->points.n);
  p->place = ARENA_NEW(memory, int64_t, p->points.n);
  p->point_seen = ARENA_NEW(memory, bool, p->points.n);
  if (memory->failed) {
    return false;
  }
  p->component_count = graph_components(&p->points, p->component_of);
  p->segments = ARENA_NEW(memory, segment, p->component_count);
  return !memory->failed && distance_oracle_init(&p->oracle, memory, &p->points, NULL, meter);
}

static lowdist_status push_all(packing *p, const uint32_t *order, uint32_t n) {
  int64_t total = 0;
  for (uint32_t i = 0; i < n; i++) {
    if (order[i] >= n || p->vertex_seen[order[i]]) {
      return LOWDIST_INVALID;
    }
    p->vertex_seen[order[i]] = true;
    uint32_t point = p->point_of[order[i]];
    segment *s = &p->segments[p->component_of[point]];
    if (!s->begun) {
      *s = (segment){.first = point, .last = point, .begun = true};
    } else if (!p->point_seen[point]) {
      int64_t gap = distance_between(&p->oracle, s->last, point);
      total += gap;
      p->place[point] = s->length += gap;
      s->last = point;
    }
    p->point_seen[point] = true;
    if (total >= UNREACHABLE / 2) {
      return LOWDIST_TOO_LARGE;
    }
    if (budget_stopped(p->oracle.meter->budget)) {
      return LOWDIST_STOPPED;
    }
  }
  return LOWDIST_OK;
}

static void line_up(packing *p, const lowdist_problem *problem, const uint32_t *order,
                    lowdist_embedding *embedding) {
  int64_t next = 0;
  for (uint32_t i = 0; i < problem->graph.vertex_count; i++) {
    uint32_t point = p->point_of[order[i]];
    segment *s = &p->segments[p->component_of[point]];
    if (!s->offset_known) {
      s->offset = next;
      s->offset_known = true;
      next += s->length + p->points.shortest;
    }
    embedding->places[order[i]] = s->offset + p->place[point];
  }
  if (p->component_count == 1 && p->points.n > 1) {
    const segment *s = &p->segments[0];
    next = s->length + distance_between(&p->oracle, s->last, s->first);
  }
  embedding->circumference = problem->host_kind == LOWDIST_CYCLE ? next : 0;
  embedding->scale = (lowdist_ratio){1, 1};
  embedding->host = (lowdist_graph){0};
}

lowdist_status line_pack(const lowdist_problem *problem, const uint32_t *order, meter *meter,
                         lowdist_embedding *embedding) {
  arena memory = arena_on(meter->budget);
  packing p = {0};
  lowdist_status status = LOWDIST_NO_MEMORY;
  if (prepare(&p, &memory, &problem->graph, meter)) {
    status = push_all(&p, order, problem->graph.vertex_count);
  }
  if (status == LOWDIST_OK) {
    line_up(&p, problem, order, embedding);
  }
  arena_free(&memory);
  return status;
}
