#include "api/output/outcome.h"

const char *outcome_name(lowdist_outcome outcome) {
  static const char *const names[] = {[LOWDIST_UNKNOWN] = "unknown",
                                      [LOWDIST_OPTIMAL] = "optimal",
                                      [LOWDIST_FEASIBLE] = "feasible",
                                      [LOWDIST_INFEASIBLE] = "infeasible"};
  return names[outcome];
}

const char *stop_name(lowdist_stop stop) {
  static const char *const names[] = {[LOWDIST_STOP_PROOF] = "proof",
                                      [LOWDIST_STOP_MAX_DISTORTION] = "max_distortion",
                                      [LOWDIST_STOP_TIME_LIMIT] = "time_limit",
                                      [LOWDIST_STOP_WORK_LIMIT] = "work_limit",
                                      [LOWDIST_STOP_MEMORY_LIMIT] = "memory_limit",
                                      [LOWDIST_STOP_CANCEL] = "cancel"};
  return names[stop];
}
