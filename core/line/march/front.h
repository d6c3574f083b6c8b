/* The start of a layout, of which only the cut matters: the edges from placed to unplaced vertices.
 * This is the paper's window, without its interior. The deadline of an unplaced vertex is the last
 * place at which its edges to the placed keep their caps. Placing a vertex and taking it back cost
 * its degree, whatever the size of the graph.
 *
 * On the cycle an edge from an early vertex may also take the arc round the back. Such an edge sets
 * no deadline for its other end; if that comes too late, the end of the cycle gets one instead. */
#ifndef CORE_LINE_MARCH_FRONT_H
#define CORE_LINE_MARCH_FRONT_H

#include "core/base/sort.h"
#include "core/line/layout.h"
#include "core/line/march/memo.h"
#include "core/line/threshold.h"

#define UNPLACED (-1)
#define CAP_CACHE_SIZE 64

typedef struct {
  uint32_t *items;
  uint32_t count;
} vertex_list;

typedef struct {
  int64_t deadline; /* UNREACHABLE if it has none */
  uint32_t across;  /* neighbours on the other side of the cut */
  uint32_t slot;    /* its index in `waiting` or `open` */
} front_vertex;

/* An entry of the undo trail: the deadline that a vertex had before the placement at `depth`. */
typedef struct {
  int64_t deadline;
  uint32_t vertex; /* n stands for the end of the cycle */
  uint32_t depth;
} front_change;

// NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): there is one, grouped by meaning
typedef struct {
  const graph *graph;
  arena *memory;
  threshold threshold;
  struct {
    uint32_t length;
    int64_t cap;
  } cap_cache[CAP_CACHE_SIZE];
  int64_t largest_cap;

  layout layout; /* of the first `depth` vertices; the others are UNPLACED */
  uint32_t depth;
  bool closed;
  front_vertex *vertices;
  vertex_list waiting; /* unplaced, with a placed neighbour */
  vertex_list open;    /* placed, with an unplaced neighbour */
  uint32_t *nearest;   /* by vertex: its shortest edge */
  int64_t rest;        /* the sum of `nearest` over the unplaced */
  uint64_t hash;       /* of the placed set */
  front_change *trail;
  size_t trail_size, trail_room;
  int64_t *from_first; /* on the cycle: the distances from the first vertex */
  keyed *sorted;
  size_t sorted_room, word_room;
  memo_state state;
} front;

bool front_init(front *f, arena *memory, const graph *g, bool closed);
/* Takes everything back, and sets the caps for f->threshold. */
void front_reset(front *f);
int64_t front_cap(front *f, uint32_t length);

static inline uint32_t front_last(const front *f) { return f->layout.order[f->depth - 1]; }
static inline int64_t front_position(const front *f) { return f->layout.place[front_last(f)]; }
/* The deadline for the end of the cycle: the most that the circumference may be. */
static inline int64_t front_closing(const front *f) { return f->vertices[f->graph->n].deadline; }
static inline uint64_t front_hash(const front *f) {
  return f->hash + 0x9e3779b1 * (uint64_t)front_last(f);
}

/* `place` must meet v's deadline. False without memory. */
bool front_place(front *f, uint32_t v, int64_t place, distance_oracle *oracle);
void front_take_back(front *f);

/* Fills f->sorted with the waiting vertices by deadline. False without memory. */
bool front_sort(front *f);
/* All that the rest of the layout depends on. NULL without memory. Spoils f->sorted. */
const memo_state *front_describe(front *f);

#endif
