/* Turns a march into the steps `next`, `like` and `back` of docs/proofs.md. */
#ifndef CORE_LINE_MARCH_MARCH_LOG_H
#define CORE_LINE_MARCH_MARCH_LOG_H

#include "core/base/sort.h"
#include "core/proof/step_log.h"

typedef struct {
  step_log steps;
  keyed *failures; /* by rising position in the memo: the step that stored it */
  size_t count, room;
} march_log;

void march_log_next(march_log *log, uint32_t v);
/* The state after v is covered by the failure at that position of the memo. */
void march_log_like(march_log *log, uint32_t v, uint64_t position);
/* The state has failed, and is stored at that position. The start has none, and gives 0. */
void march_log_back(march_log *log, uint64_t position);

#endif
