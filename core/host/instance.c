#include "core/host/instance.h"

/* The work allowed for an exact diameter, beyond two sweeps: little, unless it may decide that the
 * host is too short. */
#define ROUGH_EXTENT_TICKS 0
#define EXACT_EXTENT_TICKS 20000000
#define SMALL_TABLE_ROWS 3

static uint32_t *first_members(arena *memory, const uint32_t *set_of, uint32_t count,
                               uint32_t sets) {
  uint32_t *first = ARENA_NEW(memory, uint32_t, sets);
  for (uint32_t i = count; first != NULL && i-- > 0;) {
    first[set_of[i]] = i;
  }
  return first;
}

/* Different components need only different nodes, even ones at distance 0, so these stay apart. */
static bool keep_zero_edges(host_job *job, const lowdist_graph *input, uint32_t *point_of) {
  lowdist_edge *longer = ARENA_NEW(&job->memory, lowdist_edge, input->edge_count);
  if (longer == NULL) {
    return false;
  }
  for (size_t i = 0; i < input->edge_count; i++) {
    longer[i] = input->edges[i];
    longer[i].length++;
  }
  lowdist_graph copy = {input->vertex_count, input->edge_count, longer};
  if (!graph_of_points(&job->host, &job->memory, &copy, point_of)) {
    return false;
  }
  for (uint32_t i = 0; i < graph_arc_count(&job->host); i++) {
    job->host.arcs[i].length--;
  }
  graph_note_lengths(&job->host);
  arena_release(&job->memory, longer);
  return true;
}

/* `index_of` is zeroed, and `stack` has room for every arc and one more. */
static void list_depth_first(const graph *g, uint32_t *order, uint32_t *index_of, uint32_t *stack) {
  for (uint32_t root = 0, count = 0, end = g->n; root < g->n; root++) {
    if (graph_degree(g, root) == 0) {
      index_of[root] = end;
      order[--end] = root;
    }
    stack[0] = root;
    for (size_t height = 1; height > 0;) {
      uint32_t v = stack[--height];
      if (index_of[v] == 0) {
        order[count] = v;
        index_of[v] = ++count;
        FOR_ARCS(a, g, v) {
          stack[height++] = a->to;
        }
      }
    }
  }
  for (uint32_t v = 0; v < g->n; v++) {
    index_of[v]--;
  }
}

/* Numbers the points depth first, so that close ones are mostly close in memory. Lone ones come
 * last. */
static bool renumber(graph *g, arena *memory, uint32_t *point_of, uint32_t vertices) {
  arena scratch = arena_on(memory->budget);
  uint32_t *order = ARENA_NEW(&scratch, uint32_t, g->n);
  uint32_t *index_of = ARENA_NEW(&scratch, uint32_t, g->n);
  uint32_t *stack = ARENA_NEW(&scratch, uint32_t, (size_t)graph_arc_count(g) + 1);
  graph old = *g;
  bool enough = !scratch.failed;
  if (enough) {
    list_depth_first(&old, order, index_of, stack);
    enough = graph_extract(g, memory, &old, order, old.n, index_of);
  }
  for (uint32_t v = 0; enough && v < vertices; v++) {
    point_of[v] = index_of[point_of[v]];
  }
  arena_release(memory, old.first);
  arena_release(memory, old.arcs);
  arena_free(&scratch);
  return enough;
}

static void restate_witness(host_job *job, const uint32_t *host_point_of) {
  job->witness = ARENA_NEW(&job->memory, uint32_t, job->graph.n);
  for (uint32_t point = 0; !job->memory.failed && point < job->graph.n; point++) {
    job->witness[point] = host_point_of[job->tuning.witness->places[job->vertex_of[point]]];
  }
}

static bool build_graphs(host_job *job, const lowdist_problem *problem) {
  arena *memory = &job->memory;
  uint32_t vertices = problem->graph.vertex_count;
  uint32_t nodes = problem->host.vertex_count;
  job->point_of = ARENA_NEW(memory, uint32_t, vertices);
  job->component_of = ARENA_NEW(memory, uint32_t, vertices);
  job->best = ARENA_NEW(memory, uint32_t, vertices);
  job->named = ARENA_NEW(memory, uint32_t, vertices);
  job->places = ARENA_NEW(memory, int64_t, vertices);
  job->used = ARENA_NEW(memory, bool, nodes);
  uint32_t *host_point_of = ARENA_NEW(memory, uint32_t, nodes);
  if (memory->failed || !graph_of_points(&job->graph, memory, &problem->graph, job->point_of) ||
      !renumber(&job->graph, memory, job->point_of, vertices) ||
      !graph_of_points(&job->host, memory, &problem->host, host_point_of)) {
    return false;
  }
  job->point_count = job->graph.n;
  while (job->graph.n > 1 && graph_degree(&job->graph, job->graph.n - 1) == 0) {
    job->graph.n--;
  }
  job->component_count = graph_components(&job->graph, job->component_of);
  job->host_places = job->host.n;
  bool zeros_matter = job->component_count > 1 && job->host.n < nodes;
  if ((zeros_matter && !keep_zero_edges(job, &problem->host, host_point_of)) ||
      !renumber(&job->host, memory, host_point_of, nodes)) {
    return false;
  }
  job->vertex_of = first_members(memory, job->point_of, vertices, job->point_count);
  job->node_of = first_members(memory, host_point_of, nodes, job->host.n);
  if (has_witness(job->tuning)) {
    restate_witness(job, host_point_of);
  }
  arena_release(memory, host_point_of);
  return !memory->failed;
}

/* Whether either part of the scale can be multiplied by any distance, with room for a sum. */
static bool scale_fits(const host_job *job) {
  lowdist_wide longest = MAX(MAX(job->graph_extent.at_most, job->graph.longest),
                             MAX(job->host_extent.at_most, job->host.longest));
  lowdist_wide product = 0;
  return !__builtin_mul_overflow(MAX(job->scale.num, job->scale.den), 4 * longest, &product);
}

static bool find_extents(host_job *job, meter *meter, uint64_t ticks) {
  return extent_find(&job->graph_extent, &job->graph, meter, ticks) &&
         extent_find(&job->host_extent, &job->host, meter, ticks);
}

static bool may_be_too_short(const host_job *job) {
  return !job->free_scale && job->host_extent.apart > 0 &&
         lowdist_ratio_compare((lowdist_ratio){job->graph_extent.at_most, job->host_extent.apart},
                               job->scale) > 0;
}

lowdist_status host_job_init(host_job *job, board *b, solver_tuning tuning, meter *meter) {
  const lowdist_problem *problem = b->problem;
  *job = (host_job){.board = b,
                    .memory = arena_on(b->budget),
                    .tuning = tuning,
                    .free_scale = problem->free_scale,
                    .scale = problem->host_scale,
                    .lock = PTHREAD_MUTEX_INITIALIZER};
  if (!build_graphs(job, problem)) {
    return LOWDIST_NO_MEMORY;
  }
  if (job->free_scale) {
    job->scale = lowdist_ratio_of(job->graph.shortest, MAX(job->host.shortest, 1));
  } else if (job->scale.den == 0) {
    job->scale = (lowdist_ratio){1, 1};
  }
  bool is_tree = graph_arc_count(&job->host) / 2 + 1 == job->host.n;
  if (!find_extents(job, meter, ROUGH_EXTENT_TICKS) ||
      (may_be_too_short(job) && !find_extents(job, meter, EXACT_EXTENT_TICKS)) ||
      (is_tree && !host_tree_build(&job->tree, &job->memory, &job->host, UINT32_MAX)) ||
      !host_rows_init(&job->graph_rows, b->budget, &job->graph, false) ||
      !host_rows_init(&job->host_rows, b->budget, &job->host, true)) {
    return LOWDIST_NO_MEMORY;
  }
  if (tuning.small_tables) {
    job->graph_rows.room = job->host_rows.room = SMALL_TABLE_ROWS;
  }
  assert(job->graph_extent.apart <= job->graph_extent.at_most);
  assert(job->host_extent.apart <= job->host_extent.at_most);
  return scale_fits(job) ? LOWDIST_OK : LOWDIST_TOO_LARGE;
}

void host_job_free(host_job *job) {
  host_rows_free(&job->graph_rows);
  host_rows_free(&job->host_rows);
  pthread_mutex_destroy(&job->lock);
  arena_free(&job->memory);
}
