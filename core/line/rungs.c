#include "core/line/rungs.h"

/* In parts of STRIDE_UNIT. */
#define FIRST_STRIDE 96
#define LEAST_STRIDE 4
#define MOST_STRIDE 256
/* Rungs below this cost are all alike: setting them up takes as long. */
#define CHEAP_RUNG 100000

rungs rungs_begin(void) { return (rungs){.ceiling = RATIO_NONE, .stride = FIRST_STRIDE}; }

threshold rungs_top(const rungs *r, const subproblem *sub, const bounds *now) {
  threshold top = subproblem_improvement(sub, now);
  return threshold_compare(below(r->ceiling), top) < 0 ? below(r->ceiling) : top;
}

threshold rungs_next(rungs *r, const subproblem *sub, const bounds *now) {
  threshold present = r->asked;
  bool useful = r->asking && threshold_admits(present, now->lower);
  /* A rung that takes far longer than the last gives way to a lower one. */
  if (useful && r->ticks > 8 * MAX(r->last_ticks, CHEAP_RUNG) && r->stride > LEAST_STRIDE) {
    r->stride /= 2;
    r->last_ticks = r->ticks / 4;
  }
  threshold next = subproblem_step_above(sub, now->lower, r->stride);
  threshold top = rungs_top(r, sub, now);
  if (threshold_compare(top, next) < 0) {
    next = top;
  }
  return useful && threshold_compare(present, next) < 0 ? present : next;
}

bool rungs_ask(rungs *r, threshold t) {
  if (r->asking && threshold_compare(t, r->asked) == 0) {
    return false;
  }
  bool steps_down = r->asking && threshold_compare(t, r->asked) < 0;
  r->ticks = steps_down ? r->ticks : 0;
  r->asked = t;
  return true;
}

void rungs_note_refutation(rungs *r) {
  if (r->ticks < 2 * MAX(r->last_ticks, CHEAP_RUNG)) {
    r->stride = MIN(r->stride * 3 / 2, MOST_STRIDE);
  } else if (r->ticks > 4 * MAX(r->last_ticks, CHEAP_RUNG)) {
    r->stride = MAX(r->stride * 2 / 3, LEAST_STRIDE);
  }
  r->last_ticks = r->ticks;
}
