#include "core/line/subproblem.h"

/* A quicker win says little about which search is the better. */
#define TELLING_WIN 100000

bool subproblem_init(subproblem *sub, arena *memory, lowdist_ratio lower) {
  sub->lower = lower;
  sub->obstruction = (lowdist_obstruction){.vertices = ARENA_NEW(memory, uint32_t, sub->graph->n)};
  return sub->obstruction.vertices != NULL && layout_init(&sub->best, memory, sub->graph->n) &&
         pthread_mutex_init(&sub->lock, NULL) == 0;
}

void subproblem_free(subproblem *sub) { pthread_mutex_destroy(&sub->lock); }

static bounds current_bounds(const subproblem *sub) {
  return (bounds){sub->lower, sub->best.distortion,
                  sub->wanted.den != 0 ? sub->wanted : sub->lower};
}

bounds subproblem_bounds(subproblem *sub) {
  pthread_mutex_lock(&sub->lock);
  bounds now = current_bounds(sub);
  pthread_mutex_unlock(&sub->lock);
  return now;
}

void subproblem_copy_best(subproblem *sub, layout *copy) {
  pthread_mutex_lock(&sub->lock);
  layout_copy(copy, &sub->best, sub->graph->n);
  pthread_mutex_unlock(&sub->lock);
}

static void note_change(subproblem *sub) {
  bounds now = current_bounds(sub);
  atomic_store(&sub->done, lowdist_ratio_compare(now.upper, now.goal) <= 0 ||
                               lowdist_ratio_compare(now.lower, now.goal) > 0);
}

bool subproblem_offer(subproblem *sub, const layout *l) {
  assert(l->distortion.num >= l->distortion.den && (l->around != 0) == sub->closed);
  assert_costly(layout_is_ordered(l, sub->graph));
  pthread_mutex_lock(&sub->lock);
  bool better = lowdist_ratio_compare(l->distortion, sub->best.distortion) < 0;
  if (better) {
    layout_copy(&sub->best, l, sub->graph->n);
    note_change(sub);
    sub->listener.improved(sub->listener.context, sub);
  }
  pthread_mutex_unlock(&sub->lock);
  return better;
}

bool subproblem_raise(subproblem *sub, lowdist_ratio bound, lowdist_reason reason,
                      const uint32_t *vertices, uint32_t count) {
  /* Every graph has a layout, so every bound is finite. */
  assert(bound.den > 0 && count <= sub->graph->n);
  pthread_mutex_lock(&sub->lock);
  int rise = lowdist_ratio_compare(bound, sub->lower);
  if (rise > 0 || (rise == 0 && count < sub->obstruction.vertex_count)) {
    sub->lower = bound;
    sub->obstruction.reason = reason;
    sub->obstruction.vertex_count = count;
    for (uint32_t i = 0; i < count; i++) {
      sub->obstruction.vertices[i] = vertices != NULL ? vertices[i] : i;
    }
    note_change(sub);
    sub->listener.raised(sub->listener.context, sub);
  }
  pthread_mutex_unlock(&sub->lock);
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

/* On the cycle, below a distortion of circumference / (3 * diameter), the vertices are pairwise
 * less than a third of the cycle apart. They then lie on one short arc, where distances are those
 * of the line. So the lesser of that quotient and the line's bound holds.
 *
 * The circumference is at least twice any distance, such as `depth`, and at least the shortest edge
 * for each vertex. The obstruction takes in the vertices that force it: the two ends of `depth` if
 * they suffice, and otherwise all. */
bool subproblem_raise_line(subproblem *sub, lowdist_ratio bound, lowdist_reason reason,
                           uint32_t *vertices, uint32_t count, int64_t diameter) {
  const graph *g = sub->graph;
  if (!sub->closed) {
    return subproblem_raise(sub, bound, reason, vertices, count);
  }
  if (ratio_less(bound, (lowdist_ratio){2 * sub->depth, 3 * (lowdist_wide)diameter})) {
    count = include(vertices, include(vertices, count, 0), g->n - 1);
    bool raised = subproblem_raise(sub, bound, reason, vertices, count);
    note_firing(sub->tuning, FIRED_ARC, raised);
    return raised;
  }
  bool raised = subproblem_raise(sub, subproblem_carried(sub, bound, diameter), reason, NULL, g->n);
  note_firing(sub->tuning, subproblem_unrolls(sub) ? FIRED_UNROLLING : FIRED_ARC, raised);
  return raised;
}

lowdist_ratio subproblem_carried(const subproblem *sub, lowdist_ratio bound, int64_t diameter) {
  if (!subproblem_unrolls(sub)) {
    int64_t around = MAX(2 * sub->depth, (int64_t)sub->graph->n * sub->graph->shortest);
    bound = ratio_min(bound, (lowdist_ratio){around, 3 * (lowdist_wide)diameter});
  }
  return subproblem_is_unit(sub) ? ratio_ceiling(bound) : bound;
}

void subproblem_explain(subproblem *sub, evidence *e, lowdist_ratio bound) {
  if (e->wanted) {
    e->bound = bound;
    e->component = sub->component;
    pthread_mutex_lock(&sub->lock);
    dossier_file(sub->dossier, e);
    pthread_mutex_unlock(&sub->lock);
  }
}

void subproblem_hot_spots(subproblem *sub, uint64_t pick, uint32_t spots[3]) {
  pthread_mutex_lock(&sub->lock);
  uint32_t count = sub->obstruction.vertex_count;
  spots[0] = sub->best.worst[0];
  spots[1] = sub->best.worst[1];
  spots[2] = count > 0 ? sub->obstruction.vertices[pick % count] : spots[0];
  pthread_mutex_unlock(&sub->lock);
}

threshold subproblem_at_most(const subproblem *sub, lowdist_ratio ratio) {
  return subproblem_is_unit(sub) ? below((lowdist_ratio){ratio.num / ratio.den + 1, 1})
                                 : at_most(ratio);
}

threshold subproblem_improvement(const subproblem *sub, const bounds *now) {
  return ratio_less(sub->wanted, now->upper) ? subproblem_at_most(sub, sub->wanted)
                                             : below(now->upper);
}

threshold subproblem_step_above(const subproblem *sub, lowdist_ratio lower, unsigned stride) {
  lowdist_wide den = subproblem_is_unit(sub) ? 1 : STRIDE_UNIT;
  lowdist_wide base = lower.num * den / lower.den;
  return below((lowdist_ratio){base + MAX(1, base * stride / STRIDE_UNIT), den});
}

bool subproblem_is_close(const subproblem *sub, const bounds *now) {
  double lower = lowdist_ratio_value(now->lower);
  double near = subproblem_is_unit(sub) ? lower + 1.5 : lower * 1.02;
  return lowdist_ratio_value(subproblem_improvement(sub, now).ratio) <= near;
}

leader subproblem_leader(const subproblem *sub) {
  leader winner = atomic_load(&sub->last_winner);
  if (winner != LEADER_UNKNOWN) {
    return winner;
  }
  return subproblem_is_sparse(sub) ? LEADER_LEARNING : LEADER_CLOSURE;
}

void subproblem_note_win(subproblem *sub, leader winner, uint64_t ticks) {
  if (ticks > TELLING_WIN) {
    atomic_store(&sub->last_winner, winner);
  }
}
