/* A queue of work items with threads of its own, each with a connection to the store. Work of
 * different weight goes to different executors, so that a quick request never waits behind a large
 * one. */
#ifndef SERVER_LOOP_EXECUTOR_H
#define SERVER_LOOP_EXECUTOR_H

#include "server/base/list.h"
#include "server/store/store.h"

typedef struct work_item {
  list link;
  void (*run)(struct work_item *work_item, store *store);
} work_item;

typedef struct executor executor;

/* A heavy executor gives way to other threads, and gives memory back to the system after each work
 * item. */
executor *executor_start(const char *name, size_t wanted_threads, bool heavy,
                         const store_settings *settings);
void executor_add(executor *executor, work_item *work_item);
/* Finishes the work items that are there. Takes NULL. */
void executor_stop(executor *executor);

#endif
