/* The input taken apart into components of distinct points, each with its best layout, and put
 * together again for the board. */
#ifndef CORE_LINE_COMPONENTS_H
#define CORE_LINE_COMPONENTS_H

#include "core/line/layout.h"
#include "core/portfolio/board.h"

typedef struct {
  uint32_t begin, end;   /* its points */
  int64_t apart, length; /* its distortion, as a fraction */
} part;

typedef struct {
  board *board;
  graph graph;         /* each part is a range, numbered by distance from a far end */
  uint32_t *point_of;  /* by input vertex */
  uint32_t *vertex_of; /* by point: one of its input vertices */
  part *list;
  uint32_t count;
  int64_t unit; /* the graph's lengths are the input's divided by this */
  bool closed;  /* one part, on the cycle */
  layout best;  /* places count from 0 in each part */
  int64_t *places;
} parts;

static inline lowdist_ratio part_distortion(const part *p) {
  return (lowdist_ratio){p->apart, p->length};
}

/* Takes the board's problem apart and gives each part a first layout. Nearly linear. */
bool parts_init(parts *all, arena *memory, board *b);

/* Offers the board all parts, one after the other. */
void parts_post(parts *all);

/* Divides all lengths by their greatest common divisor, and returns it. */
uint32_t divide_lengths(graph *g);

#endif
