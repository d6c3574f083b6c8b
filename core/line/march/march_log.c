#include "core/line/march/march_log.h"

void march_log_next(march_log *log, uint32_t v) {
  static const char rule[] = "next";
  step_log_begin(&log->steps, rule, true);
  step_log_vertex(&log->steps, v);
}

void march_log_like(march_log *log, uint32_t v, uint64_t position) {
  static const char rule[] = "like";
  /* Of several at one position, only the last was small enough to be stored. */
  size_t low = 0;
  for (size_t high = log->count; low + 1 < high;) {
    size_t middle = (low + high) / 2;
    *(log->failures[middle].key <= (int64_t)position ? &low : &high) = middle;
  }
  step_log_begin(&log->steps, rule, true);
  step_log_vertex(&log->steps, v);
  if (!log->steps.failed) {
    step_log_slot_of(&log->steps, log->failures[low].item);
  }
}

void march_log_back(march_log *log, uint64_t position) {
  static const char rule[] = "back";
  uint32_t step = step_log_begin(&log->steps, rule, true);
  if (position == 0 || log->steps.failed) {
    return;
  }
  step_log_own_slot(&log->steps);
  if (ARENA_RESERVE(&log->steps.memory, log->failures, log->room, log->count + 1)) {
    log->failures[log->count++] = (keyed){(int64_t)position, step};
  } else {
    log->steps.failed = true;
  }
}
