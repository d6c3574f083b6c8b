/* The input split into connected components, each with its best layout, and put together again for
 * the board. A point stands for all input vertices that are at distance 0 from each other. */
#ifndef CORE_LINE_COMPONENTS_H
#define CORE_LINE_COMPONENTS_H

#include "core/line/direction.h"
#include "core/portfolio/board.h"

typedef struct {
  uint32_t begin, end;   /* its points */
  int64_t apart, length; /* its distortion, as a fraction */
} component;

typedef struct {
  board *board;
  graph graph;         /* each component is a range, numbered by distance from a far end */
  uint32_t *point_of;  /* by input vertex */
  uint32_t *vertex_of; /* by point: one of its input vertices */
  input_order input;
  component *list;
  uint32_t count;
  int64_t unit;    /* the graph's lengths are the input's divided by this */
  bool closed;     /* one component, on the cycle */
  layout best;     /* places count from 0 in each component */
  int64_t *places; /* scratch for components_join, by input vertex */
} components;

static inline lowdist_ratio component_distortion(const component *c) {
  return (lowdist_ratio){c->apart, c->length};
}

/* Takes the board's problem apart and gives each component a first layout. Nearly linear. */
bool components_init(components *all, arena *memory, board *b);

lowdist_ratio components_distortion(const components *all);
/* All components, one after the other, and each the way round that runs with the input's order. It
 * is valid until the next call. */
lowdist_embedding components_join(components *all);
/* Offers that to the board. */
void components_publish(components *all);

/* Makes a component a graph of its own, numbered from 0. Returns the divisor of its lengths, or 0
 * without memory. `scratch` has an item for each point, if there are several components. */
int64_t components_isolate(const components *all, const component *c, graph *g, arena *memory,
                           uint32_t *scratch);
/* Copies its best layout for that graph, and rates it. */
void components_load_layout(const components *all, const component *c, const graph *g, int64_t unit,
                            layout *own);

/* Divides all lengths by their greatest common divisor, and returns it. */
uint32_t divide_lengths(graph *g);

#endif
