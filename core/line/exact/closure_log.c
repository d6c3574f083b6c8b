#include "core/line/exact/closure_log.h"

uint32_t closure_log_frame(closure_log *log, unsigned depth, unsigned last, const nogood *failure) {
  static const char walk[] = "walk", closed[] = "nogood";
  step_log *steps = &log->steps;
  uint32_t step = step_log_begin(steps, log->potential != NULL ? walk : closed, depth == 0);
  step_log_own_slot(steps);
  step_log_number(steps, closure_log_member(log, last));
  bits set = 0;
  FOR_BITS(member, failure->members) {
    set |= bit(closure_log_member(log, member));
  }
  for (unsigned from = 0; from < log->n; from += 32) {
    step_log_number(steps, (uint32_t)(set >> from));
  }
  if (log->potential != NULL) {
    FOR_BITS(member, set) {
      step_log_number(steps, log->potential[closure_log_member(log, member)]);
    }
    log->potential = NULL;
    return step;
  }
  step_log_number(steps, failure->limit_count);
  for (unsigned i = 0; i < failure->limit_count; i++) {
    step_log_number(steps, closure_log_member(log, limit_member(failure->limits[i])));
    step_log_number(steps, limit_offset(failure->limits[i]));
  }
  for (unsigned i = 0; i < log->used_count[depth]; i++) {
    step_log_slot_of(steps, log->used[depth][i]);
  }
  log->used_count[depth] = 0;
  return step;
}
