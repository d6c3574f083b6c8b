#include "core/host/tree_dp/region.h"

#include "core/base/sort.h"
#include "core/host/tree_dp/atoms.h"

/* With more vertices near one node, the DP has no chance to finish. */
#define MAX_CANDIDATES 2048

/* The vertices that may be near: the pins first. */
typedef struct {
  uint32_t count;
  uint32_t *vertices;
  int64_t *rows; /* from each pin */
  int64_t *lo;
} candidates;

bool dp_region_finder_init(dp_region_finder *finder, scaled_input *input, stack_alloc *scratch) {
  arena *memory = scratch->memory;
  size_t n = input->graph->n;
  *finder = (dp_region_finder){.input = input, .scratch = scratch};
  finder->anchor_rank = ARENA_NEW(memory, uint32_t, n);
  finder->marks = ARENA_NEW(memory, dp_mark, n);
  finder->arc_round = ARENA_NEW(memory, uint64_t, graph_arc_count(input->graph));
  finder->cluster_round = ARENA_NEW(memory, uint64_t, n);
  finder->local = ARENA_NEW(memory, uint32_t, n);
  finder->list = ARENA_NEW(memory, uint32_t, MAX_CANDIDATES);
  finder->queue = ARENA_NEW(memory, uint32_t, MAX_CANDIDATES);
  finder->pieces = ARENA_NEW(memory, uint32_t, 2 * n);
  finder->sets = ARENA_NEW(memory, uint32_t, 2 * n);
  finder->atom_of_set = ARENA_NEW(memory, uint32_t, 2 * n);
  finder->branch_start = ARENA_NEW(memory, int64_t, n);
  if (!layers_build(&finder->layers, memory, input->graph)) {
    return false;
  }
  for (uint32_t i = 0; i < n; i++) {
    finder->anchor_rank[finder->layers.central[i]] = i;
  }
  return true;
}

static void index_list(const dp_region_finder *finder, const uint32_t *vertices, uint32_t count) {
  for (uint32_t i = 0; i < count; i++) {
    finder->local[vertices[i]] = i;
  }
}

static bool fill_row(const dp_region_finder *finder, const uint32_t *vertices, uint32_t count,
                     uint32_t source, int64_t *row) {
  const dp_ball *ball = dp_ball_around(finder->input, source);
  if (ball == NULL || row == NULL) {
    return false;
  }
  for (uint32_t i = 0; i < count; i++) {
    row[i] = finder->input->horizon + 1;
  }
  uint32_t seen = 0;
  for (uint32_t missing = count; missing > 0 && seen < ball->count; seen++) {
    uint32_t i = finder->local[ball->vertices[seen]];
    if (i < count && vertices[i] == ball->vertices[seen]) {
      row[i] = ball->distances[seen];
      missing--;
    }
  }
  finder->input->meter->ticks += seen + count / 2;
  return true;
}

const int64_t *dp_region_row(const dp_region *r, dp_region_finder *finder, uint32_t near,
                             stack_alloc *stack) {
  if (r->rows[near] == NULL) {
    int64_t *row = STACK_NEW(stack, int64_t, r->near_count);
    index_list(finder, r->vertices, r->near_count);
    r->rows[near] =
        fill_row(finder, r->vertices, r->near_count, r->vertices[near], row) ? row : NULL;
  }
  return r->rows[near];
}

/* Starts the search with each pin's value under one type. Any type would be sound, and the one with
 * the largest sum is likely to end it soonest. Each pin y counts as the type D(y, x) - hi(y). */
static void mark_pins(dp_region_finder *finder, const dp_state *state) {
  size_t width = state->pin_count;
  lowdist_wide best_sum = 0;
  for (size_t i = 0; i < width + state->type_count; i++) {
    const int64_t *type = i < width ? state->apart + i * width : state->types + (i - width) * width;
    int64_t less = i < width ? state->hi[i] : 0;
    lowdist_wide sum = 0;
    for (size_t x = 0; x < width; x++) {
      sum += type[x] - less;
    }
    for (size_t x = 0; x < width && (i == 0 || sum > best_sum); x++) {
      finder->marks[state->pins[x]] =
          (dp_mark){finder->round, type[x] - less, .queued = true, .near = true};
      finder->list[x] = finder->queue[x] = state->pins[x];
    }
    if (i == 0 || sum > best_sum) {
      best_sum = sum;
    }
  }
}

/* Finds the vertices that may end a loose edge. Such an edge has an end at most half its cap deep.
 * The type t puts a vertex v at depth D(v, x) + t(x) or more, for the pin x that makes this least.
 * That value only grows along a shortest path from x to v, and the path need not leave the set. So
 * it is enough to search within the set, and to go on only from values up to half the longest cap.
 * False if there are too many vertices. */
static bool explore(dp_region_finder *finder, const dp_state *state, candidates *c) {
  const scaled_input *input = finder->input;
  const graph *g = input->graph;
  mark_pins(finder, state);
  c->count = state->pin_count;
  for (uint32_t head = 0, tail = c->count; head != tail; head++) {
    uint32_t v = finder->queue[head % MAX_CANDIDATES];
    finder->marks[v].queued = false;
    for (uint32_t i = g->first[v]; i < g->first[v + 1]; i++) {
      if (finder->marks[v].depth > input->longest_cap / 2 ||
          finder->arc_round[i] == finder->round) {
        continue;
      }
      dp_mark *next = &finder->marks[g->arcs[i].to];
      int64_t depth = finder->marks[v].depth + g->arcs[i].length * input->graph_unit;
      if (next->round != finder->round) {
        if (c->count == MAX_CANDIDATES) {
          return false;
        }
        finder->list[c->count++] = g->arcs[i].to;
        *next = (dp_mark){.round = finder->round, .depth = UNREACHABLE};
      }
      if (depth < next->depth && !next->queued && depth <= input->longest_cap / 2) {
        next->queued = true;
        finder->queue[tail++ % MAX_CANDIDATES] = g->arcs[i].to;
      }
      next->depth = MIN(next->depth, depth);
    }
    input->meter->ticks += 4 + 2 * (uint64_t)graph_degree(g, v);
  }
  return true;
}

/* The most that a candidate's own range, each pin and each type demand of its depth. */
static int64_t least_depth(const dp_state *state, const candidates *c, uint32_t i) {
  size_t width = state->pin_count;
  int64_t lo = i < width ? state->lo[i] : 0;
  for (size_t x = 0; x < width; x++) {
    lo = MAX(lo, c->rows[x * c->count + i] - state->hi[x]);
  }
  for (const int64_t *type = state->types; type < state->types + state->type_count * width;
       type += width) {
    int64_t asked = UNREACHABLE;
    for (size_t x = 0; x < width; x++) {
      asked = MIN(asked, c->rows[x * c->count + i] + type[x]);
    }
    lo = MAX(lo, asked);
  }
  return lo;
}

static bool bound_depths(dp_region_finder *finder, const dp_state *state, candidates *c) {
  c->rows = STACK_NEW(finder->scratch, int64_t, (size_t)state->pin_count * c->count);
  c->lo = STACK_NEW(finder->scratch, int64_t, c->count);
  bool enough = c->rows != NULL && c->lo != NULL;
  index_list(finder, c->vertices, c->count);
  for (size_t x = 0; enough && x < state->pin_count; x++) {
    enough = fill_row(finder, c->vertices, c->count, state->pins[x], c->rows + x * c->count);
  }
  for (uint32_t i = 0; enough && i < c->count; i++) {
    c->lo[i] = least_depth(state, c, i);
    /* At the top, any vertex that has had its turn as the pin is known to lie deeper than that. */
    if (state->cut_count == 0 &&
        finder->anchor_rank[c->vertices[i]] < finder->anchor_rank[state->pins[0]]) {
      c->lo[i] = MAX(c->lo[i], state->hi[0] + 1);
    }
  }
  finder->input->meter->ticks +=
      (uint64_t)c->count * state->pin_count * (1 + state->type_count) / 2;
  return enough;
}

/* Marks the loose arcs and their ends. Returns how many arcs. */
static uint32_t mark_loose_arcs(dp_region_finder *finder, const candidates *c) {
  const scaled_input *input = finder->input;
  const graph *g = input->graph;
  uint32_t count = 0;
  for (uint32_t i = 0; i < c->count; i++) {
    uint32_t v = c->vertices[i];
    bool shallow = MAX(finder->marks[v].depth, c->lo[i]) <= input->longest_cap / 2;
    for (uint32_t a = g->first[v]; shallow && a < g->first[v + 1]; a++) {
      uint32_t w = g->arcs[a].to;
      if (finder->arc_round[a] != finder->round &&
          c->lo[i] + c->lo[finder->local[w]] <= input->caps[a]) {
        finder->arc_round[a] = finder->arc_round[input->reverse_arc[a]] = finder->round;
        finder->marks[v].near = finder->marks[w].near = true;
        count += 2;
      }
    }
  }
  return count;
}

static void list_links(dp_region *r, const dp_region_finder *finder) {
  const graph *g = finder->input->graph;
  dp_link *next = r->links;
  for (uint32_t i = 0; i < r->near_count; i++) {
    for (uint32_t a = g->first[r->vertices[i]]; a < g->first[r->vertices[i] + 1]; a++) {
      if (finder->arc_round[a] == finder->round) {
        uint32_t w = g->arcs[a].to;
        *next++ =
            (dp_link){a, i, finder->marks[w].round == finder->round ? finder->local[w] : NO_VERTEX};
      }
    }
  }
}

static bool keep_near(dp_region *r, dp_region_finder *finder, const dp_state *state,
                      const candidates *c, stack_alloc *stack) {
  keyed *near = STACK_NEW(finder->scratch, keyed, 2 * c->count);
  uint32_t count = 0;
  for (uint32_t i = 0; near != NULL && i < c->count; i++) {
    near[count] = (keyed){c->vertices[i], i};
    count += finder->marks[c->vertices[i]].near;
  }
  r->near_count = count;
  r->vertices = STACK_NEW(stack, uint32_t, count);
  r->pin_at = STACK_NEW(stack, uint32_t, state->pin_count);
  r->atom_of = STACK_NEW(stack, uint32_t, count);
  r->lo = STACK_NEW(stack, int64_t, count);
  r->rows = STACK_NEW(stack, int64_t *, count);
  r->links = STACK_NEW(stack, dp_link, r->link_count);
  r->atoms = STACK_NEW(stack, dp_atom, count);
  int64_t *rows = STACK_NEW(stack, int64_t, (size_t)count * state->pin_count);
  if (near == NULL || stack->memory->failed) {
    return false;
  }
  sort_keyed(near, near + count, count);
  for (uint32_t i = 0; i < count; i++) {
    size_t was = near[i].item;
    r->vertices[i] = c->vertices[was];
    r->lo[i] = c->lo[was];
    r->rows[i] = NULL;
    if (was < state->pin_count) {
      r->pin_at[was] = i;
      r->rows[i] = rows + was * count;
      for (uint32_t j = 0; j < count; j++) {
        r->rows[i][j] = c->rows[was * c->count + near[j].item];
      }
    }
  }
  finder->input->meter->ticks += 40 + (uint64_t)count * (12 + state->pin_count / 2);
  return true;
}

dp_region_status dp_region_find(dp_region *r, dp_region_finder *finder, const dp_state *state,
                                stack_alloc *stack) {
  finder->round++;
  for (uint32_t i = 0; i < state->cut_count; i++) {
    finder->arc_round[state->cuts[i]] =
        finder->arc_round[finder->input->reverse_arc[state->cuts[i]]] = finder->round;
  }
  stack_alloc_clear(finder->scratch);
  candidates c = {.vertices = finder->list};
  if (!explore(finder, state, &c) || !bound_depths(finder, state, &c)) {
    return REGION_TOO_LARGE;
  }
  for (uint32_t x = 0; x < state->pin_count; x++) {
    if (c.lo[x] > state->hi[x]) {
      return REGION_IMPOSSIBLE;
    }
  }
  r->link_count = state->cut_count + mark_loose_arcs(finder, &c);
  if (!keep_near(r, finder, state, &c, stack)) {
    return REGION_TOO_LARGE;
  }
  index_list(finder, r->vertices, r->near_count);
  list_links(r, finder);
  dp_find_atoms(r, finder);
  return REGION_READY;
}
