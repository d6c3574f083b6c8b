#include "core/host/goal.h"

#include <math.h>

/* Goals that are free to choose have this denominator, so that bounds read well. */
#define GOAL_GRID 1000000
/* Keeps the numerator of such a goal within 64 bits. */
#define LARGEST_GRID_GOAL 1e12

static bool stretch_reaches(const host_instance *instance, int64_t apart, int64_t length,
                            lowdist_ratio value, bool strictly) {
  lowdist_ratio stretch = host_stretch(instance->scale, (lowdist_ratio){apart, length});
  int order = lowdist_ratio_compare(stretch, value);
  return strictly ? order > 0 : order >= 0;
}

/* The distortion is some edge's stretch: a whole host distance over the edge's length. For each
 * length, a binary search finds the least host distance whose stretch reaches `value`, among those
 * that would beat the best so far. */
lowdist_ratio host_next_distortion(const host_instance *instance, lowdist_ratio value,
                                   bool strictly) {
  const graph *g = &instance->graph;
  uint32_t arcs = g->shortest == g->longest ? 1 : graph_arc_count(g);
  host_window below_best = {.high = RATIO_NONE};
  for (uint32_t i = 0; i < arcs; i++) {
    int64_t length = g->arcs[i].length;
    int64_t fails = 0;
    int64_t passes = MIN(window_most(&below_best, length), instance->host_extent.at_most);
    if (!stretch_reaches(instance, passes, length, value, strictly)) {
      continue;
    }
    while (passes - fails > 1) {
      int64_t middle = fails + (passes - fails) / 2;
      if (stretch_reaches(instance, middle, length, value, strictly)) {
        passes = middle;
      } else {
        fails = middle;
      }
    }
    below_best.high = (lowdist_ratio){passes, length};
  }
  lowdist_ratio best = host_stretch(instance->scale, below_best.high);
  assert(best.den == 0 || lowdist_ratio_compare(best, value) >= strictly);
  return best.den != 0 ? lowdist_ratio_of(best.num, best.den) : RATIO_NONE;
}

/* Floating point only chooses the question. */
lowdist_ratio host_goal_above(const host_instance *instance, lowdist_ratio value, double factor) {
  double aimed = value.den != 0 ? lowdist_ratio_value(value) * factor : INFINITY;
  lowdist_ratio near = value;
  if (aimed < LARGEST_GRID_GOAL && (factor > 1 || instance->free_scale)) {
    near = (lowdist_ratio){(int64_t)(aimed * GOAL_GRID), GOAL_GRID};
    while (!ratio_less(value, near)) {
      near.num++;
    }
  }
  if (instance->free_scale) {
    return ratio_less(value, near) ? lowdist_ratio_of(near.num, near.den) : RATIO_NONE;
  }
  return host_next_distortion(instance, near, !ratio_less(value, near));
}
