/* Turns the frames of a closure search into the steps `nogood` and `walk` of docs/proofs.md. */
#ifndef CORE_LINE_EXACT_CLOSURE_LOG_H
#define CORE_LINE_EXACT_CLOSURE_LOG_H

#include "core/line/exact/nogoods.h"
#include "core/proof/step_log.h"

typedef struct {
  step_log steps;
  unsigned n;
  bool mirrored; /* the proof then lists the members backwards, so that twins stay in order */
  const int32_t *potential;                  /* by member, if a walk has refuted the top frame */
  uint32_t used[SAMPLE_MAX + 1][SAMPLE_MAX]; /* by depth: the steps that its frame rests on */
  unsigned used_count[SAMPLE_MAX + 1];
} closure_log;

static inline unsigned closure_log_member(const closure_log *log, unsigned member) {
  return log->mirrored && member < log->n ? log->n - 1 - member : member;
}

static inline void closure_log_use(closure_log *log, unsigned depth, uint32_t step) {
  log->used[depth][log->used_count[depth]++] = step;
}

/* Logs a refuted frame, and returns its step. At depth 0 that ends the proof. */
uint32_t closure_log_frame(closure_log *log, unsigned depth, unsigned last, const nogood *failure);

#endif
