/* The answers so far, by set and shape of subtree. A failure refutes every tighter state, and a
 * solution answers every state that accepts it. */
#ifndef CORE_HOST_TREE_DP_MEMO_H
#define CORE_HOST_TREE_DP_MEMO_H

#include "core/host/tree_dp/state.h"

typedef struct dp_entry dp_entry;

typedef struct {
  stack_alloc stack; /* solutions go here too */
  dp_entry **buckets;
  size_t bucket_count, entry_count;
} dp_memo;

typedef enum { DP_UNKNOWN, DP_SOLVED, DP_FAILED } dp_answer;

void dp_memo_clear(dp_memo *memo);
dp_answer dp_memo_find(const dp_memo *memo, const dp_state *state, uint32_t shape, meter *meter,
                       const dp_solution **solution);
/* NULL records a failure. Without memory the arena is marked as failed. */
void dp_memo_store(dp_memo *memo, const dp_state *state, uint32_t shape, dp_solution *solution);

#endif
