/* A queue of work items with threads of its own, each with a connection to the store. It keeps
 * reading and rendering off the loop. Small and large work go to different executors, so that a
 * quick request never waits behind a large one. */
#ifndef SERVER_LOOP_EXECUTOR_H
#define SERVER_LOOP_EXECUTOR_H

#include "server/base/list.h"
#include "server/store/store.h"

typedef struct work_item {
  list link;
  job_lookup *lookup; /* or NULL. It is done before `run`, together with those of other items */
  void (*run)(struct work_item *work_item, store *store);
} work_item;

typedef struct executor executor;

/* The threads of a heavy executor let others go first (thread_yield_to_requests), and return freed
 * memory to the system after each item. NULL if resources are short. */
executor *executor_start(const char *name, size_t wanted_threads, bool heavy,
                         const store_settings *settings);
/* From any thread. The item must stay alive until its `run` is called. */
void executor_add(executor *executor, work_item *work_item);
/* Runs the items that are still queued, then ends the threads. Takes NULL. */
void executor_stop(executor *executor);

#endif
