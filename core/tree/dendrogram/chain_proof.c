/* An obstruction has no order, but its chain has no shortcut: only neighbours in it are within one
 * step. So the chain grows from any of its points, at whichever end has the nearer point left. */
#include "core/tree/dendrogram/chain_proof.h"

#include "core/base/ratio.h"
#include "core/base/shortest_paths.h"
#include "core/proof/writer.h"

typedef struct {
  uint32_t at;   /* in `row` */
  uint32_t next; /* the nearest point that was left, or NO_VERTEX */
  int64_t step;
} chain_end;

typedef struct {
  graph graph;
  shortest_paths paths;
  uint32_t *point_of;
  uint32_t *vertex_of; /* by point of the obstruction */
  bool *is_left;
  uint32_t *row; /* the chain, with room on both sides */
  meter *meter;
} chain_order;

static void look_ahead(chain_order *c, chain_end *end) {
  shortest_paths_start(&c->paths, c->row[end->at]);
  do {
    end->next = shortest_paths_next(&c->paths);
  } while (end->next != NO_VERTEX && !c->is_left[end->next]);
  end->step = end->next != NO_VERTEX ? c->paths.distance[end->next] : UNREACHABLE;
  c->meter->ticks += c->paths.ticks;
}

/* Returns the longest step. An end whose nearest point goes to the other is an end for good. */
static int64_t grow(chain_order *c, uint32_t count, chain_end ends[2]) {
  int64_t longest = 1;
  look_ahead(c, &ends[1]);
  for (uint32_t size = 1; size < count && MIN(ends[0].step, ends[1].step) < UNREACHABLE; size++) {
    bool side = ends[1].step <= ends[0].step;
    chain_end *end = &ends[side], *other = &ends[!side];
    end->at = side ? end->at + 1 : end->at - 1;
    c->row[end->at] = end->next;
    c->is_left[end->next] = false;
    longest = MAX(longest, end->step);
    if (size == 1) {
      look_ahead(c, other);
    } else if (other->next == end->next) {
      other->step = UNREACHABLE;
    }
    look_ahead(c, end);
  }
  return longest;
}

static void write_chain(chain_order *c, const lowdist_obstruction *cause, proof_writer *w) {
  uint32_t count = cause->vertex_count;
  for (uint32_t i = 0; i < count; i++) {
    uint32_t point = c->row[count] = c->point_of[cause->vertices[i]];
    c->vertex_of[point] = cause->vertices[i];
    c->is_left[point] = true;
  }
  c->is_left[c->row[count]] = false;
  chain_end ends[2] = {{count, NO_VERTEX, UNREACHABLE}, {count, NO_VERTEX, UNREACHABLE}};
  int64_t longest = grow(c, count, ends);
  uint32_t last = c->row[ends[1].at];
  shortest_paths_start(&c->paths, c->row[ends[0].at]);
  while (shortest_paths_next(&c->paths) != last) {
  }
  c->meter->ticks += c->paths.ticks;
  lowdist_ratio shown = {c->paths.distance[last], longest};
  if (shown.num > shown.den) {
    proof_begin(w, ratio_min(shown, board_lower(w->board)));
    proof_step(w, "chain");
    for (uint32_t i = ends[0].at; i <= ends[1].at; i++) {
      proof_vertex(w, c->vertex_of[c->row[i]]);
    }
    proof_end(w);
  }
}

void write_chain_proof(board *b) {
  proof_writer w;
  if (!proof_open(&w, b)) {
    return;
  }
  const lowdist_graph *input = &b->problem->graph;
  const lowdist_obstruction *cause = &b->best.obstruction;
  arena memory = arena_on(&w.budget);
  chain_order c = {.point_of = ARENA_NEW(&memory, uint32_t, input->vertex_count),
                   .vertex_of = ARENA_NEW(&memory, uint32_t, input->vertex_count),
                   .is_left = ARENA_NEW(&memory, bool, input->vertex_count),
                   .row = ARENA_NEW(&memory, uint32_t, 2 * (size_t)cause->vertex_count),
                   .meter = &w.meter};
  if (memory.failed || !graph_of_points(&c.graph, &memory, input, c.point_of) ||
      !shortest_paths_init(&c.paths, &memory, &c.graph)) {
    proof_fail(&w, LOWDIST_PROOF_NO_MEMORY);
  } else if (cause->vertex_count > 0) {
    w.meter.ticks += pass_ticks(&c.graph);
    write_chain(&c, cause, &w);
  }
  arena_free(&memory);
  proof_close(&w);
}
