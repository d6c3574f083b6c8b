#include "core/line/subproblem.h"

bool subproblem_init(subproblem *p, arena *memory, lowdist_ratio lower) {
  p->lower = lower;
  p->obstruction = (lowdist_obstruction){.vertices = ARENA_NEW(memory, uint32_t, p->graph->n)};
  return p->obstruction.vertices != NULL && layout_init(&p->best, memory, p->graph->n) &&
         pthread_mutex_init(&p->lock, NULL) == 0;
}

void subproblem_free(subproblem *p) { pthread_mutex_destroy(&p->lock); }

static bounds current_bounds(const subproblem *p) {
  return (bounds){p->lower, p->best.distortion, p->wanted.den != 0 ? p->wanted : p->lower};
}

bounds subproblem_bounds(subproblem *p) {
  pthread_mutex_lock(&p->lock);
  bounds now = current_bounds(p);
  pthread_mutex_unlock(&p->lock);
  return now;
}

void subproblem_copy_best(subproblem *p, layout *copy) {
  pthread_mutex_lock(&p->lock);
  layout_copy(copy, &p->best, p->graph->n);
  pthread_mutex_unlock(&p->lock);
}

static void note_change(subproblem *p) {
  bounds now = current_bounds(p);
  atomic_store(&p->done, lowdist_ratio_compare(now.upper, now.goal) <= 0 ||
                             lowdist_ratio_compare(now.lower, now.goal) > 0);
}

bool subproblem_offer(subproblem *p, const layout *l) {
  assert(l->distortion.num >= l->distortion.den && (l->around != 0) == p->closed);
  assert_costly(layout_is_ordered(l, p->graph));
  pthread_mutex_lock(&p->lock);
  bool better = lowdist_ratio_compare(l->distortion, p->best.distortion) < 0;
  if (better) {
    layout_copy(&p->best, l, p->graph->n);
    note_change(p);
    p->listener.improved(p->listener.context, p);
  }
  pthread_mutex_unlock(&p->lock);
  return better;
}

bool subproblem_raise(subproblem *p, lowdist_ratio bound, lowdist_reason reason,
                      const uint32_t *vertices, uint32_t count) {
  /* Every graph has a layout, so every bound is finite. */
  assert(bound.den > 0 && count <= p->graph->n);
  pthread_mutex_lock(&p->lock);
  int rise = lowdist_ratio_compare(bound, p->lower);
  if (rise > 0 || (rise == 0 && count < p->obstruction.vertex_count)) {
    p->lower = bound;
    p->obstruction.reason = reason;
    p->obstruction.vertex_count = count;
    for (uint32_t i = 0; i < count; i++) {
      p->obstruction.vertices[i] = vertices != NULL ? vertices[i] : i;
    }
    note_change(p);
    p->listener.raised(p->listener.context, p);
  }
  pthread_mutex_unlock(&p->lock);
  return rise > 0;
}

static uint32_t include(uint32_t *vertices, uint32_t count, uint32_t v) {
  for (uint32_t i = 0; i < count; i++) {
    if (vertices[i] == v) {
      return count;
    }
  }
  vertices[count] = v;
  return count + 1;
}

/* Below a distortion of circumference / (3 * diameter), the vertices are pairwise less than a third
 * of the cycle apart. They then lie on one short arc, where distances are those of the line. The
 * circumference is at least twice any distance, such as `depth`, and at least a step for each
 * vertex. The obstruction takes in the vertices that force it. */
bool subproblem_raise_line(subproblem *p, lowdist_ratio bound, lowdist_reason reason,
                           uint32_t *vertices, uint32_t count, int64_t diameter) {
  const graph *g = p->graph;
  if (!p->closed) {
    return subproblem_raise(p, bound, reason, vertices, count);
  }
  if (ratio_less(bound, (lowdist_ratio){2 * p->depth, 3 * (lowdist_wide)diameter})) {
    count = include(vertices, include(vertices, count, 0), g->n - 1);
    bool raised = subproblem_raise(p, bound, reason, vertices, count);
    note_firing(p->tuning, FIRED_ARC, raised);
    return raised;
  }
  if (!subproblem_unrolls(p)) {
    int64_t around = MAX(2 * p->depth, (int64_t)g->n * g->shortest);
    bound = ratio_min(bound, (lowdist_ratio){around, 3 * (lowdist_wide)diameter});
  }
  bool raised =
      subproblem_raise(p, subproblem_is_unit(p) ? ratio_ceiling(bound) : bound, reason, NULL, g->n);
  note_firing(p->tuning, subproblem_unrolls(p) ? FIRED_UNROLLING : FIRED_ARC, raised);
  return raised;
}

void subproblem_hot_spots(subproblem *p, uint64_t pick, uint32_t spots[3]) {
  pthread_mutex_lock(&p->lock);
  uint32_t count = p->obstruction.vertex_count;
  spots[0] = p->best.worst[0];
  spots[1] = p->best.worst[1];
  spots[2] = count > 0 ? p->obstruction.vertices[pick % count] : spots[0];
  pthread_mutex_unlock(&p->lock);
}

threshold subproblem_at_most(const subproblem *p, lowdist_ratio ratio) {
  return subproblem_is_unit(p) ? below((lowdist_ratio){ratio.num / ratio.den + 1, 1})
                               : at_most(ratio);
}

threshold subproblem_improvement(const subproblem *p, const bounds *now) {
  return ratio_less(p->wanted, now->upper) ? subproblem_at_most(p, p->wanted) : below(now->upper);
}

threshold subproblem_step_above(const subproblem *p, lowdist_ratio lower, unsigned stride) {
  lowdist_wide den = subproblem_is_unit(p) ? 1 : STRIDE_UNIT;
  lowdist_wide base = lower.num * den / lower.den;
  return below((lowdist_ratio){base + MAX(1, base * stride / STRIDE_UNIT), den});
}
